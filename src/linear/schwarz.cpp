// Schwarz's alternating method carries a preconditioner that knows only walls across seams and
// cuts.
#include "kernels/linear/schwarz.hpp"

#include <vector>

#include "kernels/halo/cut.hpp"
#include "kernels/linear/product.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

/// Room for a system that has only walls, and the solvers that take turns on it.
struct Part {
  Part(Extent nodes, const StencilShape& whole, PreconditionerFactory make, int count = 1)
      : shape{nodes, whole.unknowns, whole.coupling},
        coefficients("schwarz::coefficients", nodes, shape.coefficients()),
        rhs("schwarz::rhs", nodes, shape.unknowns),
        solution("schwarz::solution", nodes, shape.unknowns) {
    while (count-- > 0) solvers.push_back(make(shape));
  }

  StencilShape shape;
  Array<> coefficients;
  Array<> rhs;
  Array<> solution;
  std::vector<std::unique_ptr<Preconditioner>> solvers;
};

/// A periodic system is opened and solved as if the opening were a wall. That leaves an error near
/// the opening, which solves with openings elsewhere remove. Their overlap does not shrink with the
/// cells.
class AlternatingOpenings : public Preconditioner {
 public:
  // Two crosses of openings would meet at two points; three have none in common.
  AlternatingOpenings(const StencilShape& shape, PreconditionerFactory make)
      : count_(shape.nodes.periodic(0) && shape.nodes.periodic(1) ? 3 : 2),
        opened_(kernels::opened_extent(shape.nodes), shape, make, count_),
        residual_("schwarz::residual", shape.nodes, shape.unknowns) {}

  void prepare(const Stencil& matrix) override {
    matrix_ = matrix;
    for (int n = 0; n < count_; ++n) {
      kernels::open_matrix(matrix.coefficients, opening(n), opened_.coefficients);
      opened_.solvers[n]->prepare({opened_.shape, opened_.coefficients});
    }
  }

  void apply(ConstField rhs, Field solution) override {
    kernels::fill(0, solution);
    for (int n = 0; n < count_; ++n) {
      if (n > 0) {
        kernels::multiply(matrix_, solution, residual_);
        kernels::combine(1, rhs, -1, residual_, residual_);
      }
      kernels::open_at(n == 0 ? rhs : residual_, opening(n), opened_.rhs);
      opened_.solvers[n]->apply(opened_.rhs, opened_.solution);
      kernels::add_closed(opened_.solution, opening(n), solution);
    }
  }

 private:
  kernels::Node opening(int n) const {
    const auto place = [&](int axis) {
      return residual_.periodic(axis) ? opened_.shape.nodes[axis] * n / count_ : 0;
    };
    return {place(0), place(1)};
  }

  int count_;
  Part opened_;
  Stencil matrix_;  ///< of the closed system
  Array<> residual_;
};

/// Across the cut of a C-grid the cells are thin, and so coupled strongly. The whole grid is solved
/// with the cut held, and then the wake, glued together.
class WakeAndWhole : public Preconditioner {
 public:
  WakeAndWhole(const StencilShape& shape, int cut, PreconditionerFactory make)
      : cut_(cut),
        wake_(kernels::wake_of(shape.nodes, cut), shape, make),
        whole_(shape.nodes, shape, make) {}

  void prepare(const Stencil& matrix) override {
    matrix_ = {whole_.shape, matrix.coefficients};
    kernels::gather_wake_matrix(matrix.coefficients, wake_.coefficients);
    kernels::copy(matrix.coefficients, whole_.coefficients);
    // Of the rows on the cut, only the diagonal is left.
    for (int c = 0; c < whole_.coefficients.components(); ++c)
      kernels::merge_across_cut(cut_, c % stencil_points == point(0, 0) ? 1 : 0,
                                whole_.coefficients.slice(c));
    for (const Part* part : {&wake_, &whole_})
      part->solvers[0]->prepare({part->shape, part->coefficients});
  }

  void apply(ConstField rhs, Field solution) override {
    kernels::copy(rhs, whole_.rhs);
    kernels::merge_across_cut(cut_, 0, whole_.rhs);
    whole_.solvers[0]->apply(whole_.rhs, solution);
    kernels::merge_across_cut(cut_, 0, solution);

    const Field residual = whole_.rhs;
    kernels::multiply(matrix_, solution, residual);
    kernels::merge_across_cut(cut_, 1, residual);
    kernels::combine(1, rhs, -1, residual, residual);
    kernels::gather_wake(residual, wake_.rhs);
    wake_.solvers[0]->apply(wake_.rhs, wake_.solution);
    kernels::add_from_wake(wake_.solution, solution);
  }

 private:
  int cut_;
  Stencil matrix_;
  Part wake_;
  Part whole_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_preconditioner(const StencilShape& shape, int cut,
                                                    PreconditionerFactory make) {
  if (cut > 0) return std::make_unique<WakeAndWhole>(shape, cut, make);
  return shape.nodes.has_seams() ? std::make_unique<AlternatingOpenings>(shape, make) : make(shape);
}

}  // namespace kinemesh
