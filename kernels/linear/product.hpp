// The product of a stencil with a vector.
#pragma once

#include "kernels/linear/krylov.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

void multiply(const Stencil& matrix, ConstField x, Field product);
/// The same and project(), in one pass. For a plane matrix whose unknowns are independent.
Projections multiply_and_project(const Stencil& matrix, ConstField x, ConstField residual,
                                 ConstField shadow, Field product);

}  // namespace kinemesh::kernels
