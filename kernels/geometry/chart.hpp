// Kernels that read a curvilinear grid at the parameters of a mesh. The parameters lie in a box
// from the origin to `lengths`, over which the grid's own nodes are spread evenly.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// Multilinear interpolation of values on the grid's nodes. A node that has not moved gets its own,
/// and beyond a wall the last cell goes on. In a plane, more than two `points` give the polynomials
/// of patch.hpp.
void read_at_parameters(ConstField nodal, Triple lengths, ConstField parameters, Field result,
                        int points = 2);

/// How far the walls of a plane box have moved along the axes that cross them.
struct WallShifts {
  ConstField table;  ///< a row for each side, at even places from end to end
  Vector lower;
  Vector widths;
};

/// Moves all nodes with the walls: by cubics along them, and evenly between them.
void shift_walls(const WallShifts& shifts, ConstField parameters, Field shifted);

/// The logarithm of a cell's length along i over its length along j, at each node of a plane mesh.
void log_aspects(ConstField mesh, Field result);

/// Turns a tensor in place, from x and y to the directions in which the parameters grow.
void turn_to_parameters(ConstField mesh, ConstField parameters, Field tensor);

/// The least Jacobian of any corner of any cell, over that of the same corner of `reference`.
double smallest_jacobian_ratio(ConstField mesh, ConstField reference);

}  // namespace kinemesh::kernels
