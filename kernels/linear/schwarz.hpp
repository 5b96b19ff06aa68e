// The plain grids on which Schwarz's method solves a system with seams or a cut.
#pragma once

#include "kernels/core/algebra.hpp"

namespace kinemesh::kernels {

/// A periodic grid opened: its distinct nodes, from the node `opening` on.
inline Extent opened_extent(Extent nodes) {
  for (const int axis : {0, 1}) nodes = nodes.periodic(axis) ? nodes.shortened(axis) : nodes;
  return nodes.without_seams();
}

void open_at(ConstField closed, Node opening, Field opened);

/// The same for nine-point blocks, less the coefficients that cross the opening.
void open_matrix(ConstField closed, Node opening, Field opened);

/// Adds the opened values to the nodes that they belong to, and joins the seams.
void add_closed(ConstField opened, Node opening, Field closed);

/// The wake of a C-grid is the columns that end on the cut, glued together: a plain grid with the
/// cut for its middle row.
inline Extent wake_of(Extent nodes, int cut) { return {cut, 2 * nodes.ny() - 1}; }

void gather_wake(ConstField whole, Field wake);

/// The same for nine-point blocks, whose rows on the cut are the two halves of one. Coefficients
/// that leave the wake are dropped.
void gather_wake_matrix(ConstField whole, Field wake);

void add_from_wake(ConstField wake, Field whole);

}  // namespace kinemesh::kernels
