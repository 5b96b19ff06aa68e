#include "problem/defaults.hpp"

#include <algorithm>

#include "curvilinear/pins.hpp"
#include "formula/sharp.hpp"

namespace kinemesh {

namespace {

/// A node on a wall, away from its middle and its ends.
std::map<std::string, Expression> place_on(int side, const Problem& problem) {
  const Domain& box = problem.domain;
  int index[2] = {box.nodes.nx() * 3 / 8, box.nodes.ny() * 3 / 8};
  index[side / 2] = side % 2 * (box.nodes[side / 2] - 1);
  const std::size_t node = index[0] + static_cast<std::size_t>(index[1]) * box.nodes.nx();
  const auto along = [&](int axis) {
    return problem.grid ? problem.grid->coordinates[axis * box.nodes.count() + node]
                        : box.lower.at(axis) + index[axis] * box.spacing(axis);
  };
  return {{"x", along(0)}, {"y", along(1)}, {"t", problem.start_time()}};
}

/// Whether a wall's value is far from the start's, so that a layer begins thinner than any cell.
bool is_quenched(const Unknown& unknown, const Expression& value, int side,
                 const Problem& problem) {
  const auto* start = std::get_if<Formula>(&unknown.initial);
  if (!problem.time || start == nullptr || unknown.is_algebraic) return false;
  const auto place = place_on(side, problem);
  const std::optional<double> inside = start->expression.with(place).constant();
  const std::optional<double> outside = value.with(place).constant();
  if (!inside || !outside) return false;
  Region region = problem.region();
  region.end = region.start;
  const auto [lowest, highest] = bounds_of(start->expression, region);
  return std::abs(*inside - *outside) > 0.1 * (highest - lowest) + 1e-9 * std::abs(*inside);
}

}  // namespace

bool has_rough_wall(const Unknown& unknown, const StatedWalls& walls, const Problem& problem) {
  for (int side = 0; side < side_count; ++side) {
    const StatedWall& wall = walls.at(side);
    if (problem.domain.nodes.periodic(side / 2)) continue;
    if (wall.value && is_quenched(unknown, wall.value->data.expression, side, problem)) return true;
    for (const auto& condition : {wall.value, wall.gradient, wall.flux}) {
      if (condition && (jumps_in_space(condition->data.expression, problem.domain) ||
                        may_jump(condition->data.expression, "t")))
        return true;
    }
  }
  return false;
}

bool suits_preferred_method(const Problem& problem, const std::vector<StatedWalls>& walls) {
  if (problem.domain.dimensions() == 1) return false;
  if (const Grid* grid = problem.grid.get(); grid != nullptr && !grid->extent.is_solid()) {
    // Only mmpde lets a cut slide, and ties thin layers firmly enough for them to keep moving.
    constexpr double thin = 30;
    if (grid->cut > 0 || ((problem.time || problem.is_steady()) && largest_aspect(*grid) > thin))
      return false;
  }
  // A jump or a kink has no Hessian.
  for (std::size_t c = 0; c < walls.size(); ++c) {
    if (has_rough_wall(problem.unknowns[c], walls[c], problem)) return false;
  }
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
  if (!method.is(MethodInfo::by_curvature)) return;
  problem.monitor.anisotropy = 40;
  if (problem.time) problem.monitor.allow_for_motion();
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
  problem.monitor.anisotropy = problem.monitor.anisotropy.value() / 4;
}

}  // namespace kinemesh
