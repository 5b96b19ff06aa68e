// What holds the nodes of a mesh equation back, besides its walls.
#pragma once

#include "kernels/movers/mmpde/mmpde.hpp"

namespace kinemesh::kernels {

/// Resists the shear of thin cells in a curvilinear grid, whose parameters `mesh` holds: across an
/// edge where the cells are A times as long as thick, the two nodes' displacements along the layer
/// are tied with A^2 - 1 times the weight of the row. Changes a system of assemble_mmpde().
void tie_layers(const MmpdeTerms& terms, ConstField log_aspects, ConstField mesh, double rate,
                Field coefficients, Field rhs);

/// Where `pins` is not zero, leaves of a node's rows only their diagonal.
void pin_rows(ConstField pins, Field coefficients);

/// A wall that runs round a periodic direction has no end to hold it. This adds to its right-hand
/// side what takes its nodes back to the mean place that they have on a uniform mesh, which begins
/// at `start`.
void hold_closed_wall(const MmpdeTerms& terms, Side side, double start, ConstField mesh,
                      double rate, ConstField coefficients, Field rhs);

}  // namespace kinemesh::kernels
