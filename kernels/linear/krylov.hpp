// The product with a stencil, and the steps of BiCGStab fused so that each reads its vectors once.
#pragma once

#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

void multiply(const Stencil& matrix, ConstField x, Field product);

struct Projections {
  double product_product;
  double product_residual;
  double product_shadow;
  double residual_residual;
  double residual_shadow;
};

/// product = matrix x, and the inner products from which a whole half step follows.
Projections multiply_and_project(const Stencil& matrix, ConstField x, ConstField residual,
                                 ConstField shadow, Field product);

/// The second half of an iteration.
struct Iteration {
  double omega;
  double beta;
  ConstField search;
  ConstField product;
  ConstField direction;  ///< that of the first half, and its image
  ConstField image;
};

/// solution += omega search; residual -= omega product;
/// direction = residual + beta (old direction - omega image).
void finish_iteration(const Iteration& step, Field solution, Field residual, Field direction);

}  // namespace kinemesh::kernels
