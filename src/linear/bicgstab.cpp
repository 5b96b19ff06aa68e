#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/math.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/core/tally.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/krylov.hpp"
#include "linear/solver.hpp"

namespace kinemesh {
namespace {

/// The squared norm of residual - length product, or as much of it as rounding leaves certain.
double remainder(const kernels::Projections& sums, double length) {
  const double left =
      sums.residual_residual - length * (2 * sums.product_residual - length * sums.product_product);
  return std::max(left, 1e-14 * sums.residual_residual);
}

/// Whether a vector of this squared norm could underflow or overflow in a preconditioner.
bool exceeds_single_precision(double squared) {
  return std::isfinite(squared) && squared > 0 && (squared < 1e-36 || squared > 1e36);
}

/// Van der Vorst's method, with one reduction in each half of an iteration.
class Bicgstab : public LinearSolver {
 public:
  Bicgstab(const Extent& nodes, int unknowns)
      : residual_("bicgstab::residual", nodes, unknowns),
        direction_("bicgstab::direction", nodes, unknowns),
        search_("bicgstab::search", nodes, unknowns),
        image_("bicgstab::image", nodes, unknowns),
        product_("bicgstab::product", nodes, unknowns) {}

  Convergence solve(Operator& matrix, Field rhs, Field solution,
                    const Tolerance& tolerance) override {
    const Profiled region("linear::bicgstab");
    kernels::join_seams(rhs);
    // At first the right-hand side stands for all three, which spares their copies.
    const Field shadow = rhs;
    ConstField residual = rhs;
    ConstField direction = rhs;
    double target = 0;
    bool is_negligible = false;
    for (int iteration = 1; iteration <= tolerance.most_iterations; ++iteration) {
      if (is_negligible && iteration > 3) {
        kernels::fill(0, solution);
        return {true, iteration - 1};
      }
      ++tally().krylov_iterations;
      matrix.precondition(direction, search_);
      const auto first = matrix.apply_and_project(search_, residual, shadow, image_);
      if (iteration == 1 && exceeds_single_precision(first.residual_residual)) {
        return solve_rescaled(std::sqrt(first.residual_residual), matrix, rhs, solution, tolerance);
      }
      const double alpha =
          first.residual_residual == 0 ? 0 : first.residual_shadow / first.product_shadow;
      if (!std::isfinite(alpha)) return {false, iteration};
      if (iteration == 1) {
        target = squared_target(tolerance, first.residual_residual, rhs.extent());
        is_negligible =
            first.residual_residual < square(tolerance.negligible) * rhs.extent().count();
        kernels::scale(alpha, search_, solution);
      } else {
        kernels::combine(1, solution, alpha, search_, solution);
      }
      if (remainder(first, alpha) <= target) return {true, iteration};
      kernels::combine(1, residual, -alpha, image_, residual_);
      residual = residual_;

      matrix.precondition(residual, search_);
      const auto second = matrix.apply_and_project(search_, residual, shadow, product_);
      const double omega =
          second.residual_residual == 0 ? 0 : second.product_residual / second.product_product;
      if (!std::isfinite(omega)) return {false, iteration};
      if (remainder(second, omega) <= target) {
        kernels::combine(1, solution, omega, search_, solution);
        return {true, iteration};
      }
      const double rho = second.residual_shadow - omega * second.product_shadow;
      const double beta = rho / first.product_shadow / omega;
      // Once the residual is orthogonal to the shadow, the method starts afresh from there.
      const bool broke_down =
          !std::isfinite(beta) || std::abs(rho) < 1e-14 * std::abs(first.residual_shadow);
      kernels::finish_iteration(
          {omega, broke_down ? 0 : beta, search_, product_, direction, image_}, solution, residual_,
          direction_);
      direction = direction_;
      if (broke_down) kernels::copy(residual, shadow);
    }
    return {false, tolerance.most_iterations};
  }

 private:
  Convergence solve_rescaled(double size, Operator& matrix, Field rhs, Field solution,
                             Tolerance tolerance) {
    kernels::scale(1 / size, rhs, rhs);
    tolerance.absolute /= size;
    tolerance.negligible /= size;
    const Convergence result = solve(matrix, rhs, solution, tolerance);
    kernels::scale(size, solution, solution);
    return result;
  }

  Array<> residual_;
  Array<> direction_;
  Array<> search_;  ///< the preconditioned direction, then the preconditioned residual
  Array<> image_;   ///< of the first under the matrix
  Array<> product_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_bicgstab(const Extent& nodes, int unknowns) {
  return std::make_unique<Bicgstab>(nodes, unknowns);
}

}  // namespace kinemesh
