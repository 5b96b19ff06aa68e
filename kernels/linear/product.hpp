// The product of a stencil with a vector.
#pragma once

#include "kernels/linear/krylov.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

void multiply(const Stencil& matrix, ConstField x, Field product);
/// product += factor block x, for one unknown of each. The block has nine coefficients, or only
/// that of the node itself.
void add_block_product(double factor, ConstField block, ConstField x, Field product);

/// The same as multiply() and project(), in one pass. For a plane matrix whose unknowns are
/// independent.
Projections multiply_and_project(const Stencil& matrix, ConstField x, ConstField residual,
                                 ConstField shadow, Field product);

}  // namespace kinemesh::kernels
