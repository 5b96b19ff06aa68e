// A periodic system is cut open and solved as if the cut were a wall. That leaves an error near the
// cut, which solves with cuts elsewhere remove: Schwarz's alternating method, with an overlap that
// does not shrink with the cells.
#include "kernels/linear/seams.hpp"

#include <vector>

#include "kernels/linear/krylov.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

class AlternatingCuts : public Preconditioner {
 public:
  AlternatingCuts(const StencilShape& shape, PreconditionerFactory make)
      : shape_(diagonal_blocks_on(kernels::opened_extent(shape.nodes), shape)),
        coefficients_("seams::coefficients", shape_.nodes, stencil_points * shape_.blocks()),
        rhs_("seams::rhs", shape_.nodes, shape.unknowns),
        solution_("seams::solution", shape_.nodes, shape.unknowns),
        residual_("seams::residual", shape.nodes, shape.unknowns) {
    // Two crosses of cuts would meet at two points; three have none in common.
    const int count = shape.nodes.periodic(0) && shape.nodes.periodic(1) ? 3 : 2;
    for (int n = 0; n < count; ++n) {
      const auto place = [&](int axis) {
        return shape.nodes.periodic(axis) ? shape_.nodes[axis] * n / count : 0;
      };
      cuts_.push_back({{place(0), place(1)}, make(shape_)});
    }
  }

  void prepare(const Stencil& matrix) override {
    matrix_ = {diagonal_blocks_on(matrix.shape.nodes, matrix.shape), matrix.coefficients};
    for (const Cut& cut : cuts_) {
      kernels::cut_open_matrix(matrix.coefficients, cut.node, coefficients_);
      cut.solver->prepare({shape_, coefficients_});
    }
  }

  void apply(ConstField rhs, Field solution) override {
    kernels::fill(0, solution);
    for (const Cut& cut : cuts_) {
      const bool is_first = &cut == &cuts_.front();
      if (!is_first) {
        kernels::multiply(matrix_, solution, residual_);
        kernels::combine(1, rhs, -1, residual_, residual_);
      }
      kernels::cut_open(is_first ? rhs : residual_, cut.node, rhs_);
      cut.solver->apply(rhs_, solution_);
      kernels::add_closed(solution_, cut.node, solution);
    }
  }

 private:
  struct Cut {
    kernels::Node node;
    std::unique_ptr<Preconditioner> solver;
  };

  StencilShape shape_;  ///< of the opened systems
  Stencil matrix_;      ///< the diagonal blocks of the closed one
  std::vector<Cut> cuts_;
  Array<> coefficients_;
  Array<> rhs_;
  Array<> solution_;
  Array<> residual_;
};

}  // namespace

std::unique_ptr<Preconditioner> across_seams(const StencilShape& shape,
                                             PreconditionerFactory make) {
  if (!shape.nodes.has_seams()) return make(shape);
  return std::make_unique<AlternatingCuts>(shape, make);
}

}  // namespace kinemesh
