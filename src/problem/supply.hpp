#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace kinemesh {

/// For each field, a change that is lost in the rounding of what its walls, source or formula are
/// going to put in. A field at rest would otherwise follow the tail of a coming pulse through
/// hundreds of decades, and the rounding errors of a switch such as 1 + tanh(t).
std::vector<double> negligible_changes(const Problem& problem);

}  // namespace kinemesh
