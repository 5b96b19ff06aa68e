#pragma once

#include <vector>

#include "kernels/linear/multigrid.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {

/// One V-cycle for unknowns that are independent, for any number of nodes.
class Multigrid : public Preconditioner {
 public:
  explicit Multigrid(const StencilShape& shape);

  void prepare(const Stencil& matrix) override;
  void apply(ConstField rhs, Field solution) override;

  const kernels::Level& finest() const { return levels_.front(); }

 private:
  kernels::Colour add_columns(const StencilShape& shape, int west);

  std::vector<Array<float>> storage_;
  std::vector<kernels::Level> levels_;
  std::vector<kernels::Weights> weights_;  ///< for each level
  std::size_t coarsest_ = 0;               ///< the last level that the prepared matrix needs
};

}  // namespace kinemesh
