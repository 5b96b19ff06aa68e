// Which fields need the upwind scheme. docs/hyperbolic.md gives the reasons.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernels/core/algebra.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh {

/// None unless formulas give it.
std::optional<kernels::Interval> range_at_start(const Unknown& unknown, const Problem& problem);

std::optional<std::string> objection_to_upwind(const Unknown& unknown, const Problem& problem);

/// Whether the nodes can resolve the fronts that this diffusion leaves. The upwind scheme would
/// then be the worse choice, since its steps shrink with the cells.
bool is_resolvable(const Unknown& unknown, const Problem& problem);

/// Of the fields whose scheme is open, makes those upwind that have a shock or dry ground from the
/// start. Returns the names of the others that may come to have one.
std::vector<std::string> choose_schemes(const std::vector<StatedWalls>& walls, Problem& problem);

}  // namespace kinemesh
