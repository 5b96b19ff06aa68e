#pragma once

#include <memory>

#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "movers/velocity/law.hpp"

namespace kinemesh {

/// The unit of length in which conductivities are near 1.
double mean_spacing(const Domain& domain);

/// A potential H in the cells, with Neumann conditions, whose flux is K grad H.
class Potential {
 public:
  explicit Potential(const Domain& domain);

  /// For the caller to write K to.
  FieldView<float> conductivities() const { return conductivities_; }

  /// Adds to the surplus what the flow's flux already brings.
  static void take_in(const kernels::Flow& flow, Field surplus);

  /// Adds to the flow the flux whose divergence is minus `surplus`, which is overwritten. Returns
  /// H.
  ConstField solve(Field surplus, const kernels::Flow& flow, const Tolerance& tolerance);

 private:
  StencilShape shape_;
  Array<> coefficients_;
  StencilOperator matrix_;
  std::unique_ptr<LinearSolver> solver_;
  Array<float> conductivities_;
  Array<> potential_;
};

}  // namespace kinemesh
