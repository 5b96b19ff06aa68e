#pragma once

#include <vector>

#include "formula/expression.hpp"

namespace kinemesh {

/// For each expression, its values in so many states. Every variable takes scattered values in
/// (0, 1), so an identity that holds in a few of them holds in all.
std::vector<std::vector<double>> probe(const std::vector<Expression>& expressions, int states = 8);

}  // namespace kinemesh
