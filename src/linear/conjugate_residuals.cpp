#include <array>
#include <cmath>
#include <vector>

#include "kernels/core/algebra.hpp"
#include "kernels/core/tally.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/ilu.hpp"
#include "kernels/linear/krylov.hpp"
#include "linear/preconditioner.hpp"
#include "linear/solver.hpp"

namespace kinemesh {
namespace {

class IncompleteFactors : public Preconditioner {
 public:
  explicit IncompleteFactors(const StencilShape& shape) {
    for (int c = 0; c < shape.diagonal_blocks(); ++c) factors_.emplace_back(shape.nodes);
  }

  void prepare(const Stencil& matrix) override {
    for (int c = 0; c < matrix.shape.diagonal_blocks(); ++c) {
      factors_[c].factor(matrix.coefficients.slice(matrix.shape.block(c), stencil_points));
    }
  }

  void apply(ConstField rhs, Field solution) override {
    for (int c = 0; c < rhs.components(); ++c) {
      factors_[c % factors_.size()].solve(rhs.slice(c), solution.slice(c));
    }
  }

 private:
  std::vector<kernels::IncompleteLu> factors_;
};

/// The matrix is not symmetric, so each direction is made conjugate to several before it
/// (Eisenstat, Elman and Schultz's generalised form). With only a few, the method stagnates.
class ConjugateResiduals : public LinearSolver {
 public:
  explicit ConjugateResiduals(const StencilShape& shape)
      : shape_(shape), factors_(make_preconditioner<IncompleteFactors>(shape)) {
    for (Direction& direction : directions_) {
      direction.search = Array<>("conjugate_residuals::search", shape.nodes, shape.unknowns);
      direction.image = Array<>("conjugate_residuals::image", shape.nodes, shape.unknowns);
    }
  }

  void prepare(const Stencil& matrix) override { factors_->prepare(matrix); }

  Convergence solve(const Stencil& matrix, Field residual, Field solution,
                    const Tolerance& tolerance) override {
    kernels::join_seams(residual);
    kernels::fill(0, solution);
    double squared = kernels::inner_product(residual, residual);
    const double target = squared_target(tolerance, squared, shape_.nodes);
    int done = 0;
    for (; squared > target && done < tolerance.most_iterations; ++done) {
      ++tally().krylov_iterations;
      Direction& next = directions_.at(done % kept);
      factors_->apply(residual, next.search);
      kernels::multiply(matrix, next.search, next.image);
      for (int n = std::max(0, done - kept + 1); n < done; ++n) {
        const Direction& old = directions_.at(n % kept);
        const double share = kernels::inner_product(next.image, old.image) / old.squared_image;
        kernels::combine(1, next.search, -share, old.search, next.search);
        kernels::combine(1, next.image, -share, old.image, next.image);
      }
      next.squared_image = kernels::inner_product(next.image, next.image);
      const double length = kernels::inner_product(next.image, residual) / next.squared_image;
      if (!std::isfinite(length)) break;
      kernels::combine(1, solution, length, next.search, solution);
      kernels::combine(1, residual, -length, next.image, residual);
      squared = kernels::inner_product(residual, residual);
    }
    return {std::isfinite(squared) && squared <= target, done};
  }

 private:
  static constexpr int kept = 16;

  struct Direction {
    Array<> search;
    Array<> image;
    double squared_image = 0;
  };

  StencilShape shape_;
  std::unique_ptr<Preconditioner> factors_;
  std::array<Direction, kept> directions_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_conjugate_residuals(const StencilShape& shape) {
  return std::make_unique<ConjugateResiduals>(shape);
}

}  // namespace kinemesh
