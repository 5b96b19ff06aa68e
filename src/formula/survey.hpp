// What formulas do over the space and time of a run, found once at its start.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "formula/expression.hpp"
#include "grid/domain.hpp"

namespace kinemesh {

/// A box round the mesh, and the times of the run.
struct Region {
  Domain box;
  double start = 0;
  double end = 0;
  int most_patches = 32;  ///< along each axis, over which a formula is bounded
};

/// The n-th of some shares in (0, 1) that avoid round numbers. Each of four axes has its own.
double scattered(int n, int axis);

/// The start, and if the expression depends on t, some later times and some round its flashes.
std::vector<double> times_to_try(const Expression& expression, const Region& region);

/// The largest terms that have variables, and only such as `is_allowed` accepts.
std::vector<Expression> largest_terms_of(const Expression& expression,
                                         const std::function<bool(const std::string&)>& is_allowed);

/// How many whole periods x or y lies beyond the lower end of a periodic box.
Expression laps_along(int axis, const Domain& box);

bool is_place_or_time(const std::string& variable);
/// Whether a term is a field, or a derivative of one.
bool is_field(const Expression& term);
bool varies_in_space(const Expression& expression);

/// Whether a term of x, y and t has a jump, a kink or a feature that the nodes could miss.
bool is_rough(const Expression& expression, const Region& region);

/// The least and the greatest value that a function of x, y and t can take, or a wider pair.
std::array<double, 2> bounds_of(const Expression& known, const Region& region);
double magnitude_of(const Expression& known, const Region& region);

}  // namespace kinemesh
