// The shapes of the cells. All four corners of a cell count, so a good cell is convex.
#pragma once

#include <optional>

#include "coupled/plane/numbering.hpp"
#include "coupled/system.hpp"

namespace kinemesh::plane {

/// The smallest Jacobian at a corner; not positive if the mesh is tangled.
coupled::CellSize smallest_corner(const Numbering& grid, const Profile<double>& mesh);

/// For each node, the smallest altitude of the corners that it is part of.
Column<double> clearances(const Numbering& grid, const Profile<double>& mesh);

/// Resists the shear that flattens cells. A corner's openness is its Jacobian over x_i y_j, the
/// widths of its sides along their own axes: 1 in a rectangle, and 0 when it has collapsed. This is
/// the gradient of an energy that is zero above some openness, and has no bound at none.
template <class Number>
Profile<Number> shear_barrier(const Numbering& grid, const Points<Number>& nodes);

/// The node of a corner that leans hard on that barrier, if there is one.
std::optional<int> corner_held_open(const Numbering& grid, const Profile<double>& mesh);

}  // namespace kinemesh::plane
