#pragma once

#include <vector>

#include "formula/landmarks.hpp"
#include "formula/survey.hpp"

namespace kinemesh {

/// Times that close in on each flash of a term: a rise or fall of a function of x, y and t that is
/// briefer than `longest_step`, but shows in no function of t alone. None is spent on the known
/// `jumps`.
std::vector<double> times_round_flashes(const Expression& term, const Region& region,
                                        double longest_step, const std::vector<Jump>& jumps);

}  // namespace kinemesh
