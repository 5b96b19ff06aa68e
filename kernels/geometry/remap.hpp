// Kernels that change a field's integral without making new extrema.
#pragma once

#include "kernels/core/algebra.hpp"

namespace kinemesh::kernels {

/// How far each value is below the highest of its nine neighbours, itself included; with `upward`
/// false, above the lowest, as a negative number. Reads ghosts.
void room_among_neighbours(ConstField u, bool upward, Field room);

/// u += share room, kept within `range` against rounding.
void add_within(Interval range, double share, ConstField room, Field u);

/// Over the distinct nodes of `weights`.
double weighted_sum(ConstField weights, ConstField u);

}  // namespace kinemesh::kernels
