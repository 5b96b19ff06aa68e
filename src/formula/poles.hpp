// Where a function of x, y and t is infinite.
#pragma once

#include <optional>

#include "formula/survey.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh {

/// Whether it has no finite value on a wall.
bool is_singular_on_wall(const Expression& known, const Region& region);

/// A place round which it has no finite integral, as 1/x has none round 0.
std::optional<Vector> find_pole(const Expression& known, const Region& region);

}  // namespace kinemesh
