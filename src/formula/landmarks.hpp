#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/expression.hpp"

namespace kinemesh {

/// The values that a variable runs through.
struct Way {
  double start = 0;
  double end = 0;
  /// A first stretch that matters as much as the whole, as that to an early output does.
  double opening = end - start;

  /// A change within less than this is a jump.
  double resolution(double at) const;
};

/// The values of a variable at which a function of it alone, in one of the expressions, jumps or
/// has a narrow pulse. They ascend from the start to the end, and steps from one to the next miss
/// nothing. A feature that is wider than `longest_step` has none.
std::vector<double> landmarks_in(const std::vector<Expression>& expressions,
                                 const std::string& variable, const Way& way, double longest_step);

/// The two sides of a jump, the way's resolution apart.
struct Jump {
  double before;
  double after;
};

/// Of the functions of that variable alone in the expressions, in ascending order.
std::vector<Jump> jumps_in(const std::vector<Expression>& expressions, const std::string& variable,
                           const Way& way);

/// A function of x, with a tanh of this width in place of each of its jumps.
Expression with_jumps_rounded(const Expression& function, const std::vector<Jump>& jumps,
                              double width);

/// The first that is not yet over at this time.
std::optional<Jump> next_jump(const std::vector<Jump>& jumps, double time);

}  // namespace kinemesh
