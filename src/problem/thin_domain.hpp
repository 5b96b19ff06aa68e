#pragma once

#include "problem/problem.hpp"

namespace kinemesh {

/// Sets how the monitor and the mover treat cells that are far from square. All else must be known.
void allow_for_thin_cells(Problem& problem);

}  // namespace kinemesh
