#pragma once

#include <vector>

#include "coupled/dual.hpp"

namespace kinemesh {

/// Which equations of a system depend on which variables. Both come in blocks, one for each node.
struct Pattern {
  int width = 1;                             ///< of a block
  std::vector<std::vector<int>> neighbours;  ///< of each block, itself included; a mutual relation
  bool is_banded = true;                     ///< or else it is factorised as a sparse matrix

  std::vector<int> followers{};  ///< the places in a block whose error does not limit the steps

  bool has_quick_waves = false;

  int size() const { return width * static_cast<int>(neighbours.size()); }
};

/// A system F(t, y, y') = 0.
class Dae {
 public:
  virtual ~Dae() = default;

  virtual Pattern pattern() const = 0;

  /// False if y or y' lies where F has no meaning, as on a tangled mesh.
  virtual bool evaluate(double time, const double* y, const double* rates,
                        double* residual) const = 0;
  virtual bool evaluate(double time, const Dual* y, const Dual* rates, Dual* residual) const = 0;

  /// The local error that each variable may have.
  virtual void allowances(const double* y, double* result) const = 0;
};

}  // namespace kinemesh
