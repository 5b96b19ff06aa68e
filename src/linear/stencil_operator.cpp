#include "linear/stencil_operator.hpp"

#include "kernels/core/runtime.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/linear/product.hpp"

namespace kinemesh {

StencilOperator::StencilOperator(const Stencil& matrix, PreconditionerFactory make, int cut)
    : matrix_(matrix), cut_(cut), preconditioner_(make_preconditioner(matrix.shape, cut, make)) {}

void StencilOperator::prepare() {
  const Profiled region("linear::prepare");
  preconditioner_->prepare(matrix_);
}

void StencilOperator::apply(ConstField x, Field product) const {
  kernels::multiply(matrix_, x, product);
  kernels::merge_across_cut(cut_, 1, product);
}

kernels::Projections StencilOperator::apply_and_project(ConstField x, ConstField residual,
                                                        ConstField shadow, Field product) const {
  if (cut_ > 0 || matrix_.shape.shifts() > 1 || x.is_solid())
    return Operator::apply_and_project(x, residual, shadow, product);
  return kernels::multiply_and_project(matrix_, x, residual, shadow, product);
}

}  // namespace kinemesh
