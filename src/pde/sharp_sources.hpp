#pragma once

#include <string>
#include <vector>

#include "formula/evaluator.hpp"
#include "pde/scale.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// Keeps Newton's method from leaping over a pole or a steep part of a source.
class SharpSources {
 public:
  SharpSources(const std::vector<Unknown>& unknowns, const std::vector<std::string>& field_names,
               Extent nodes);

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
