// A periodic grid cut open: a plain grid of its distinct nodes, which begins at the node `cut`.
#pragma once

#include "kernels/core/algebra.hpp"

namespace kinemesh::kernels {

constexpr Extent opened_extent(Extent nodes) {
  for (const int axis : {0, 1}) nodes = nodes.periodic(axis) ? nodes.shortened(axis) : nodes;
  return nodes.without_seams();
}

void cut_open(ConstField closed, Node cut, Field opened);

/// The same for nine-point blocks, less the coefficients that cross the cut.
void cut_open_matrix(ConstField closed, Node cut, Field opened);

/// Adds the opened values to the nodes that they belong to, and joins the seams.
void add_closed(ConstField opened, Node cut, Field closed);

}  // namespace kinemesh::kernels
