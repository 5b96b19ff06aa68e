// Turns samples as a file holds them into ones that ascend along x, y and z.
#pragma once

#include <array>
#include <vector>

#include "grid/samples.hpp"

namespace kinemesh {

/// Whether the values are finite, and all ascend or all descend.
bool is_monotonic(const std::vector<double>& values);

/// Makes axis n of what was axis `source[n]`.
void permute_axes(Samples& samples, std::array<int, 3> source);

/// Reverses each axis whose coordinates descend. Throws InputError unless they are monotonic.
void make_axes_ascend(Samples& samples);

}  // namespace kinemesh
