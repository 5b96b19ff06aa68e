#include "driver/alternating/wall_values.hpp"

namespace kinemesh {

WallValues::WallValues(const Problem& problem, Extent nodes) {
  // The cut of a C-grid is known on the finest mesh only, and no wall there may be left out.
  if (problem.unknowns.empty() || (problem.grid && problem.grid->cut > 0)) return;
  PdeSystem system = system_of(problem);
  system.nodes = nodes;
  walls_.emplace(system);
  jumps_ = jumps_in(wall_values_of(problem.unknowns), "t", problem.way());
}

std::optional<double> WallValues::jump_within(double time, double reach) const {
  const std::optional<Jump> next = next_jump(jumps_, time);
  if (!next || next->before > time + reach) return std::nullopt;
  return next->after;
}

void WallValues::impose(double time, ConstField mesh, Field fields) {
  if (walls_) walls_->impose_values(time, mesh, fields);
}

}  // namespace kinemesh
