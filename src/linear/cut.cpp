// Across the cut of a C-grid the cells are thin, and so coupled strongly. Schwarz's alternating
// method solves the whole grid with the cut held, and then the wake, glued together.
#include "kernels/halo/cut.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/linear/product.hpp"
#include "kernels/linear/schwarz.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

/// One of the two overlapping systems.
struct Part {
  Part(const StencilShape& part_shape, PreconditionerFactory make)
      : shape(part_shape),
        coefficients("cut::coefficients", shape.nodes, shape.coefficients()),
        rhs("cut::rhs", shape.nodes, shape.unknowns),
        solution("cut::solution", shape.nodes, shape.unknowns),
        solver(make(shape)) {}

  StencilShape shape;
  Array<> coefficients;
  Array<> rhs;
  Array<> solution;
  std::unique_ptr<Preconditioner> solver;
};

class WakeAndWhole : public Preconditioner {
 public:
  WakeAndWhole(const StencilShape& shape, int cut, PreconditionerFactory make)
      : cut_(cut),
        wake_(diagonal_blocks_on(kernels::wake_of(shape.nodes, cut), shape), make),
        whole_(diagonal_blocks_on(shape.nodes, shape), make) {}

  void prepare(const Stencil& matrix) override {
    matrix_ = {whole_.shape, matrix.coefficients};
    kernels::gather_wake_matrix(matrix.coefficients, wake_.coefficients);
    kernels::copy(matrix.coefficients, whole_.coefficients);
    // Of the rows on the cut, only the diagonal is left.
    for (int c = 0; c < whole_.coefficients.components(); ++c)
      kernels::merge_across_cut(cut_, c % stencil_points == point(0, 0) ? 1 : 0,
                                whole_.coefficients.slice(c));
    for (const Part* part : {&wake_, &whole_})
      part->solver->prepare({part->shape, part->coefficients});
  }

  void apply(ConstField rhs, Field solution) override {
    kernels::copy(rhs, whole_.rhs);
    kernels::merge_across_cut(cut_, 0, whole_.rhs);
    whole_.solver->apply(whole_.rhs, solution);
    kernels::merge_across_cut(cut_, 0, solution);

    const Field residual = whole_.rhs;
    kernels::multiply(matrix_, solution, residual);
    kernels::merge_across_cut(cut_, 1, residual);
    kernels::combine(1, rhs, -1, residual, residual);
    kernels::gather_wake(residual, wake_.rhs);
    wake_.solver->apply(wake_.rhs, wake_.solution);
    kernels::add_from_wake(wake_.solution, solution);
  }

 private:
  int cut_;
  Stencil matrix_;
  Part wake_;
  Part whole_;
};

}  // namespace

std::unique_ptr<Preconditioner> across_cut(const StencilShape& shape, int cut,
                                           PreconditionerFactory make) {
  return std::make_unique<WakeAndWhole>(shape, cut, make);
}

}  // namespace kinemesh
