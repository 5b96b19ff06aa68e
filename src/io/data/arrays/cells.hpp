// Values that belong to the cells between nodes.
#pragma once

#include <vector>

#include "grid/samples.hpp"

namespace kinemesh {

/// The means of neighbours along an axis; `with_ends`, also the first and the last value.
Samples midway(const Samples& nodal, int axis, bool with_ends = false);

/// The values with these indices along an axis, which is left without coordinates.
void take_along(int axis, const std::vector<int>& indices, Samples& samples);

/// Takes samples in which each node has the value of the cell that begins there. Moves the values
/// to the cells' centres, and where need be repeats them on the walls.
void centre_in_cells(Samples& samples);

}  // namespace kinemesh
