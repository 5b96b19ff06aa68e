// Iterative solvers of linear systems.
#pragma once

#include <memory>

#include "linear/operator.hpp"

namespace kinemesh {

/// A solve ends once the residual meets either limit.
struct Tolerance {
  double relative = 0;  ///< to the right-hand side
  double absolute = 0;  ///< as a root mean square over the nodes
  int most_iterations = 200;
  /// If BiCGStab is slow on a right-hand side with a smaller root mean square, it answers zero.
  double negligible = 0;
};

struct Convergence {
  bool converged = false;
  int iterations = 0;
};

class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// Starts from zero, and may overwrite the right-hand side.
  virtual Convergence solve(Operator& matrix, Field rhs, Field solution,
                            const Tolerance& tolerance) = 0;
};

std::unique_ptr<LinearSolver> make_bicgstab(const Extent& nodes, int unknowns);
/// As in Huang (2001), section 4.
std::unique_ptr<LinearSolver> make_conjugate_residuals(const Extent& nodes, int unknowns);

/// The squared norm that the residual has to reach.
inline double squared_target(const Tolerance& tolerance, double squared_rhs, Extent nodes) {
  return std::max(tolerance.relative * tolerance.relative * squared_rhs,
                  tolerance.absolute * tolerance.absolute * static_cast<double>(nodes.count()));
}

}  // namespace kinemesh
