// Loops over the nodes on the walls.
#pragma once

#include "kernels/core/loop.hpp"

namespace kinemesh {

/// Calls functor(i, j, c) once for each index on the rim of each layer of `box`.
template <class Functor>
void for_each_on_rim(const char* label, const Box& box, const Functor& functor) {
  if (box.count() == 0) return;
  const int width = box.i1 - box.i0;
  const int height = box.j1 - box.j0 - 2;
  for_each(
      label, Box{0, width + height, 0, 2 * box.layers, box.components},
      KOKKOS_LAMBDA(int n, int half, int c) {
        const bool far = half % 2 == 1;
        const bool in_row = n < width;
        const int i = in_row ? box.i0 + n : (far ? box.i1 - 1 : box.i0);
        const int j = in_row ? (far ? box.j1 - 1 : box.j0) : box.j0 + 1 + n - width;
        functor(i, j + half / 2 * box.layer_rows, c);
      });
}

/// -1 or 1 on the low or high wall of a direction with `count` nodes, else 0.
KOKKOS_INLINE_FUNCTION int outward(int index, int count) {
  return index == 0 ? -1 : (index == count - 1 ? 1 : 0);
}

/// The way out through the walls that a node lies on; none at a seam.
struct Outward {
  int i;
  int j;

  KOKKOS_INLINE_FUNCTION Outward(Extent nodes, int node_i, int node_j)
      : i(nodes.periodic_i ? 0 : outward(node_i, nodes.nx)),
        j(nodes.periodic_j ? 0 : outward(node_j, nodes.ny)) {}
};

/// Calls functor(i, j, c, outward) once for each value of `components` at a node on a wall of a
/// plane.
template <class Functor>
void for_each_on_walls(const char* label, Extent nodes, int components, const Functor& functor) {
  if (nodes.periodic_i && nodes.periodic_j) return;
  for_each_on_rim(
      label, Box{0, nodes.nx, nodes.begin(1), nodes.end(1), components},
      KOKKOS_LAMBDA(int i, int j, int c) {
        const Outward out(nodes, i, j);
        if (out.i != 0 || out.j != 0) functor(i, j, c, out);
      });
}

}  // namespace kinemesh
