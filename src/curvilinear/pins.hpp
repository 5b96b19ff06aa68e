// Which nodes of a grid must not move. A set has a flag for each node, in the order [k][j][i].
#pragma once

#include <vector>

#include "curvilinear/grid.hpp"
#include "kernels/movers/mmpde/mmpde.hpp"

namespace kinemesh {

/// The blanked nodes and, unless the walls are fixed anyway, those at which a wall bends sharply or
/// ends in a cut. With `holds_cut`, the whole cut too. Empty if there are none.
std::vector<bool> needed_pins(const Grid& grid, WallNodes walls, bool holds_cut = false);

/// Adds the nodes that are the same point as a pinned one, and the wall nodes that would shear the
/// thin layers between them and a pinned one.
void complete_pins(const Grid& grid, std::vector<bool>& pins);

/// Of a plane grid's cells.
double largest_aspect(const Grid& grid);

}  // namespace kinemesh
