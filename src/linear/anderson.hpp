#pragma once

#include <array>

#include "kernels/linear/anderson.hpp"

namespace kinemesh {

/// Anderson's acceleration of the iteration x <- x + damping * residual(x).
class Anderson {
 public:
  Anderson(Extent nodes, int components);

  /// Turns the residual into the step to take, in place.
  void accelerate(double damping, Field residual);

  /// Makes the next step a plain one.
  void forget() { known_ = -1; }

 private:
  static constexpr int depth = kernels::anderson_depth;

  Values<depth> least_squares(const Values<depth>& with_residual) const;

  Array<float> steps_;
  Array<float> changes_;
  std::array<std::array<double, depth>, depth> products_{};  ///< of the changes with each other
  int newest_ = 0;
  int known_ = -1;  ///< how many changes may be used
};

}  // namespace kinemesh
