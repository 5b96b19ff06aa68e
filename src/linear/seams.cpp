// A periodic system is opened and solved as if the opening were a wall. That leaves an error near
// the opening, which solves with openings elsewhere remove: Schwarz's alternating method, with an
// overlap that does not shrink with the cells.
#include "kernels/linear/schwarz.hpp"

#include <vector>

#include "kernels/linear/product.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

class AlternatingOpenings : public Preconditioner {
 public:
  AlternatingOpenings(const StencilShape& shape, PreconditionerFactory make)
      : shape_(diagonal_blocks_on(kernels::opened_extent(shape.nodes), shape)),
        coefficients_("seams::coefficients", shape_.nodes, stencil_points * shape_.blocks()),
        rhs_("seams::rhs", shape_.nodes, shape.unknowns),
        solution_("seams::solution", shape_.nodes, shape.unknowns),
        residual_("seams::residual", shape.nodes, shape.unknowns) {
    // Two crosses of openings would meet at two points; three have none in common.
    const int count = shape.nodes.periodic(0) && shape.nodes.periodic(1) ? 3 : 2;
    for (int n = 0; n < count; ++n) {
      const auto place = [&](int axis) {
        return shape.nodes.periodic(axis) ? shape_.nodes[axis] * n / count : 0;
      };
      openings_.push_back({{place(0), place(1)}, make(shape_)});
    }
  }

  void prepare(const Stencil& matrix) override {
    matrix_ = {diagonal_blocks_on(matrix.shape.nodes, matrix.shape), matrix.coefficients};
    for (const Opening& opening : openings_) {
      kernels::open_matrix(matrix.coefficients, opening.node, coefficients_);
      opening.solver->prepare({shape_, coefficients_});
    }
  }

  void apply(ConstField rhs, Field solution) override {
    kernels::fill(0, solution);
    for (const Opening& opening : openings_) {
      const bool is_first = &opening == &openings_.front();
      if (!is_first) {
        kernels::multiply(matrix_, solution, residual_);
        kernels::combine(1, rhs, -1, residual_, residual_);
      }
      kernels::open_at(is_first ? rhs : residual_, opening.node, rhs_);
      opening.solver->apply(rhs_, solution_);
      kernels::add_closed(solution_, opening.node, solution);
    }
  }

 private:
  struct Opening {
    kernels::Node node;
    std::unique_ptr<Preconditioner> solver;
  };

  StencilShape shape_;  ///< of the opened systems
  Stencil matrix_;      ///< the diagonal blocks of the closed one
  std::vector<Opening> openings_;
  Array<> coefficients_;
  Array<> rhs_;
  Array<> solution_;
  Array<> residual_;
};

}  // namespace

std::unique_ptr<Preconditioner> across_seams(const StencilShape& shape,
                                             PreconditionerFactory make) {
  if (!shape.nodes.has_seams()) return make(shape);
  return std::make_unique<AlternatingOpenings>(shape, make);
}

}  // namespace kinemesh
