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

}  // namespace kinemesh::kernels
