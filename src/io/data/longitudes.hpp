// Longitudes that differ by 360 are one.
#pragma once

#include <vector>

#include "grid/domain.hpp"
#include "grid/samples.hpp"
#include "io/data/coverage.hpp"

namespace kinemesh {

/// Takes the jumps out of rows of longitudes, such as 350, 0, 10. NaN stays.
void remove_jumps(double* longitudes, Extent extent);

/// Makes a line of longitudes run on without a jump, and without the gap of a region that was cut
/// from both ends of a globe. Returns the former place of each, or nothing if none has moved.
std::vector<int> join_longitudes(std::vector<double>& longitudes);

/// Shifts and repeats the columns of samples whose axes ascend, so that x runs across the domain.
void wrap_columns(const Domain& domain, Samples& samples);

}  // namespace kinemesh
