#pragma once

#include <vector>

#include "formula/evaluator.hpp"
#include "pde/device_terms.hpp"
#include "pde/scale.hpp"

namespace kinemesh {

/// Keeps Newton's method from leaping over a pole or a steep part of a source.
class SharpSources {
 public:
  explicit SharpSources(const PdeSystem& system);

  bool exist() const { return !sources_.empty(); }

  /// Before the unknowns change.
  void remember(ConstField fields);

  /// Shortens the changes since then, in a stage of this weight. False if none had to be.
  bool hold_back(double time, double weight, ConstField mesh, const std::vector<Scale>& scales,
                 Field fields);

 private:
  struct Source {
    int unknown;
    Program program;
    Array<> before;
  };

  std::vector<Source> sources_;
  Array<> held_;
};

}  // namespace kinemesh
