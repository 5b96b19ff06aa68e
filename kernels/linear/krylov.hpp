// The steps of BiCGStab, fused so that each reads its vectors once.
#pragma once

#include "kernels/core/reducers.hpp"

namespace kinemesh::kernels {

/// The inner products from which a whole half step follows.
struct Projections {
  double product_product;
  double product_residual;
  double product_shadow;
  double residual_residual;
  double residual_shadow;
};

KINEMESH_FUNCTION Values<5> products_of(double product, double residual, double shadow) {
  return {{product * product, product * residual, product * shadow, residual * residual,
           residual * shadow}};
}
inline Projections projections_of(const Values<5>& sums) {
  return {sums[0], sums[1], sums[2], sums[3], sums[4]};
}

Projections project(ConstField product, ConstField residual, ConstField shadow);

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
