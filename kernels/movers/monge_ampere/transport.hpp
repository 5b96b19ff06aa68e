// Kernels of Newton's method for the mesh x = xi + grad Phi, where xi is the uniform mesh and Phi
// lies in the cells. docs/monge-ampere.md has the equations.
#pragma once

#include "kernels/movers/velocity/flow.hpp"

namespace kinemesh::kernels {

/// The uniform mesh. Phi is measured in the square of `unit`.
struct Origins {
  Triple lower;
  Triple spacings;
  double unit;
};

/// Finds K = share times the inverse of dx/dxi, in index space, and makes the flux the one that
/// would take the nodes to xi + grad Phi. Phi needs its ghosts.
void aim_at_gradient(ConstField mesh, const Origins& origins, ConstField phi, const Flow& flow,
                     FieldView<float> conductivities);

}  // namespace kinemesh::kernels
