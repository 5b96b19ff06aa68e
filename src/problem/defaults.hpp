#pragma once

#include "problem/wall_rows.hpp"

namespace kinemesh {

/// Whether a wall's data jump, or are far from the start's.
bool has_rough_wall(const Unknown& unknown, const StatedWalls& walls, const Problem& problem);

/// Whether the preferred method serves this problem's domain and equations at least as well as the
/// basic one. docs/choosing.md gives the reasons.
bool suits_preferred_method(const Problem& problem, const std::vector<StatedWalls>& walls);

/// Gives the settings the defaults of the problem's method.
void tune_to_method(Problem& problem);

/// Whether tame_monitor() would make the mesh milder.
bool is_tameable(const Problem& problem);
/// For another attempt, after the mesh has become too uneven for a high order.
void tame_monitor(Problem& problem);

}  // namespace kinemesh
