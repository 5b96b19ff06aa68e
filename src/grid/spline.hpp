#pragma once

#include <map>

#include "kernels/core/extent.hpp"

namespace kinemesh {

/// The weights of an axis's nodes in the cubic spline through their values, at a place in index
/// space. At a wall the spline has no knot on the second node.
std::map<int, double> spline_weights(const Axis& axis, double at);

}  // namespace kinemesh
