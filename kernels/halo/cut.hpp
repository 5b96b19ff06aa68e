// The cut of a C-grid. It lies on the bottom row, where each of the first `cut` nodes is the same
// point as its partner, the node as far from the other end. The last pair is the trailing edge.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

KINEMESH_FUNCTION bool is_on_cut(int cut, int nx, int i) { return i < cut || i >= nx - cut; }

/// Gives both nodes of each pair `weight` times the sum of their values.
void merge_across_cut(int cut, double weight, Field field);

/// Moves both to the mean of one's parameter along i and the mirror image of the other's.
void mirror_across_cut(int cut, double length, Field parameters);

/// The wake is the columns that end on the cut, glued together: a plain grid with the cut for its
/// middle row.
inline Extent wake_of(Extent nodes, int cut) { return {cut, 2 * nodes.ny - 1}; }

void gather_wake(ConstField whole, Field wake);

/// The same for nine-point blocks, whose rows on the cut are the two halves of one. Coefficients
/// that leave the wake are dropped.
void gather_wake_matrix(ConstField whole, Field wake);

void add_from_wake(ConstField wake, Field whole);

/// Clears the values on the cut.
void clear_cut(int cut, Field field);

/// Leaves of the rows on the cut only their diagonal.
void isolate_cut(int cut, Field coefficients);

}  // namespace kinemesh::kernels
