#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/expression.hpp"

namespace kinemesh {

/// The values of a variable at which a function of it alone, in one of the expressions, jumps or
/// has a narrow pulse. They ascend from the start to the end, and steps from one to the next miss
/// nothing. A feature that is wider than `longest_step` has none.
std::vector<double> landmarks_in(const std::vector<Expression>& expressions,
                                 const std::string& variable, double start, double end,
                                 double longest_step);

/// The two sides of a jump, a trillionth of the whole way apart.
struct Jump {
  double before;
  double after;
};

/// Of the functions of that variable alone in the expressions, in ascending order.
std::vector<Jump> jumps_in(const std::vector<Expression>& expressions, const std::string& variable,
                           double start, double end);

/// A function of x, with a tanh of this width in place of each of its jumps.
Expression with_jumps_rounded(const Expression& function, const std::vector<Jump>& jumps,
                              double width);

/// The first that is not yet over at this time.
std::optional<Jump> next_jump(const std::vector<Jump>& jumps, double time);

}  // namespace kinemesh
