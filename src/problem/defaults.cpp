#include "problem/defaults.hpp"

#include <algorithm>

#include "curvilinear/pins.hpp"

namespace kinemesh {

bool suits_preferred_method(const Problem& problem) {
  if (problem.domain.dimensions() == 1) return false;
  constexpr double thin = 30;  // only mmpde ties such layers firmly enough
  const Grid* grid = problem.grid.get();
  if (grid != nullptr && !grid->extent.is_solid() &&
      (grid->cut > 0 || largest_aspect(*grid) > thin))
    return false;
  // A jump or a kink has no Hessian.
  return !roughness_of(problem);
}

void tune_to_method(Problem& problem) {
  const MethodInfo& method = problem.method();
  problem.monitor.beta = method.tuning.beta;
  problem.mover.steady_speed = method.tuning.steady_speed;
  problem.mover.substeps = method.tuning.substeps;
  problem.smoothing.memory = method.tuning.memory;
  // A high order needs the kinks that a coarse start leaves to be gone.
  if (!problem.unknowns.empty())
    problem.mover.steady_speed = std::min(problem.mover.steady_speed, 1e-5);
  // Cells that are much longer buckle as they move, which spoils a high order.
  if (method.is(MethodInfo::by_curvature) && problem.time)
    problem.monitor.anisotropy = anisotropy_in_motion;
}

bool is_tameable(const Problem& problem) {
  const MonitorSettings& monitor = problem.monitor;
  if (problem.is_coupled() || problem.method().is(MethodInfo::still)) return false;
  const bool has_ceiling = monitor.info().has_key("indicator") && !monitor.indicator &&
                           !monitor.alpha && !monitor.contrast;
  return has_ceiling || problem.method().is(MethodInfo::by_curvature);
}

// A small feature draws the share beta of all nodes, and in a corner it folds the mesh lines.
void tame_monitor(Problem& problem) {
  problem.monitor.ceiling = 60;
  if (!problem.method().is(MethodInfo::by_curvature)) return;
  problem.monitor.beta = std::min(problem.monitor.beta, 0.5);
  problem.monitor.anisotropy = 300;
}

}  // namespace kinemesh
