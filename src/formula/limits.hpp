#pragma once

#include <string>
#include <vector>

#include "formula/landmarks.hpp"
#include "formula/survey.hpp"

namespace kinemesh {

/// Where an expression is 0/0 at x = 0, at y = 0, at the origin or at a start at t = 0, and has a
/// finite limit there, it is read a tiny way off. Any other expression is returned as it is.
Expression with_limits_at_zero(Expression expression, const Region& region);

/// A function such as t > 0 has from the start the value that it jumps to there.
Expression with_first_jump_over(const Expression& expression, const Way& times);

/// Continues each root and fractional power of a field as an odd function. A diffusion then has a
/// value where rounding takes the field below zero, and is negative where it is truly so.
Expression with_odd_powers(const Expression& expression, const std::vector<std::string>& fields);

}  // namespace kinemesh
