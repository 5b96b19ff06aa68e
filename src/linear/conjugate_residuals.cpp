#include <array>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/core/tally.hpp"
#include "kernels/halo/halo.hpp"
#include "linear/solver.hpp"

namespace kinemesh {
namespace {

/// The matrix is not symmetric, so each direction is made conjugate to several before it
/// (Eisenstat, Elman and Schultz's generalised form). With only a few, the method stagnates.
class ConjugateResiduals : public LinearSolver {
 public:
  ConjugateResiduals(const Extent& nodes, int unknowns) {
    for (Direction& direction : directions_) {
      direction.search = Array<>("conjugate_residuals::search", nodes, unknowns);
      direction.image = Array<>("conjugate_residuals::image", nodes, unknowns);
    }
  }

  Convergence solve(Operator& matrix, Field residual, Field solution,
                    const Tolerance& tolerance) override {
    const Profiled region("linear::conjugate_residuals");
    kernels::join_seams(residual);
    kernels::fill(0, solution);
    double squared = kernels::inner_product(residual, residual);
    const double target = squared_target(tolerance, squared, residual.extent());
    int done = 0;
    for (; squared > target && done < tolerance.most_iterations; ++done) {
      ++tally().krylov_iterations;
      Direction& next = directions_.at(done % kept);
      matrix.precondition(residual, next.search);
      matrix.apply(next.search, next.image);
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

  std::array<Direction, kept> directions_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_conjugate_residuals(const Extent& nodes, int unknowns) {
  return std::make_unique<ConjugateResiduals>(nodes, unknowns);
}

}  // namespace kinemesh
