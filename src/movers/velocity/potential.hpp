#pragma once

#include <memory>

#include "kernels/movers/velocity/flow.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// The flux of the geometric conservation law, from a potential with Neumann conditions.
class Potential {
 public:
  explicit Potential(const MoverRequest& request);

  /// Gives the flow the flux whose divergence is minus `surplus`, which is overwritten. Its curl is
  /// that of `reference`, a displacement of the nodes that may be empty.
  void find_flux(ConstField mesh, ConstField reference, Field surplus, const kernels::Flow& flow,
                 double tolerance);

 private:
  void prepare(ConstField mesh, const kernels::Flow& flow);

  Weight weight_;
  double spacing_;
  StencilShape shape_;
  Array<> coefficients_;
  StencilOperator matrix_;
  std::unique_ptr<LinearSolver> solver_;
  Array<float> conductivities_;
  Array<> potential_;
};

}  // namespace kinemesh
