// Which condition closes which equation on a wall.
//
// An equation that holds a second derivative of some field across a wall needs that field's slope
// there, or its own flux, or else it gives way to a value. That may be another field's value: with
// two conditions on the stream function, the vorticity's equation gives way to the first.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "kinemesh/error.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// The conditions that are stated for one field on one wall.
struct StatedWall {
  std::optional<BoundaryCondition> value{};
  std::optional<BoundaryCondition> gradient{};
  std::optional<BoundaryCondition> flux{};
  bool is_default = false;  ///< it then lapses where it is not needed
};
using StatedWalls = std::array<StatedWall, side_count>;

/// Sets `boundary` and `wall_slopes` of all unknowns. Those beyond the list have no conditions.
/// Throws InputError if there are too many or too few.
void close_equations(std::vector<StatedWalls> stated, Problem& problem);

/// What ends a run in which a moving wall, or the one opposite, has come that far.
Failure walls_meet(const Problem& problem, int side, double time);
Failure wall_meets_axis(const Problem& problem, int side, double time);

/// As the user knows it, on a grid that may have been turned.
const char* wall_name(const Problem& problem, int side);

}  // namespace kinemesh
