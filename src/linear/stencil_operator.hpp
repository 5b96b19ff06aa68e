#pragma once

#include <memory>

#include "linear/operator.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {

/// The operator of a stored compact matrix. The rows of a pair of nodes on a cut
/// (kernels/halo/cut.hpp) add up to one equation, for which both hold the right-hand side.
class StencilOperator : public Operator {
 public:
  /// The coefficients must outlive it, and may change.
  explicit StencilOperator(const Stencil& matrix, PreconditionerFactory make = make_multigrid,
                           int cut = 0);

  /// Builds the preconditioner, which then serves for any coefficients near the present ones.
  void prepare();

  void apply(ConstField x, Field product) const override;
  void precondition(ConstField rhs, Field solution) override {
    preconditioner_->apply(rhs, solution);
  }
  kernels::Projections apply_and_project(ConstField x, ConstField residual, ConstField shadow,
                                         Field product) const override;

 private:
  Stencil matrix_;
  int cut_;
  std::unique_ptr<Preconditioner> preconditioner_;
};

}  // namespace kinemesh
