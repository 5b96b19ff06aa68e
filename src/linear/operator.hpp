#pragma once

#include "kernels/linear/krylov.hpp"

namespace kinemesh {

/// A linear map of fields, and all that Krylov's and Newton's methods know of one. Its two halves
/// need not share a matrix, so a wide difference formula can have a compact preconditioner.
class Operator {
 public:
  virtual ~Operator() = default;

  /// `x` comes from precondition(), or has its seams joined.
  virtual void apply(ConstField x, Field product) const = 0;
  /// A rough inverse. It joins the seams of the solution.
  virtual void precondition(ConstField rhs, Field solution) = 0;

  /// For an operator that can do both in one pass.
  virtual kernels::Projections apply_and_project(ConstField x, ConstField residual,
                                                 ConstField shadow, Field product) const {
    apply(x, product);
    return kernels::project(product, residual, shadow);
  }
};

}  // namespace kinemesh
