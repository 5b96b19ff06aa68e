// Loops over the nodes on the walls.
#pragma once

#include "kernels/core/loop.hpp"

namespace kinemesh {

/// The way out through the walls that a node lies on; none at a seam.
struct Outward {
  int i;
  int j;

  KOKKOS_INLINE_FUNCTION Outward(const Extent& nodes, int node_i, int node_j)
      : i(nodes.axis(0).outward(node_i)), j(nodes.axis(1).outward(node_j)) {}
};

/// Calls functor(i, j, c, outward) once for each value of `components` at a node on a wall of a
/// plane.
template <class Functor>
void for_each_on_walls(const char* label, Extent nodes, int components, const Functor& functor) {
  const Span rows = nodes.held()[1];
  if ((nodes.periodic(0) && nodes.periodic(1)) || rows.size() == 0) return;
  // Each half of the rim is a row, and then a column without its ends.
  for_each(
      label, Box({0, nodes.nx() + rows.size() - 2}, {0, 2}).times(components),
      KOKKOS_LAMBDA(int n, int far, int c) {
        const bool in_row = n < nodes.nx();
        const int i = in_row ? n : far * (nodes.nx() - 1);
        const int j = in_row ? (far ? rows.end - 1 : rows.first) : rows.first + 1 + n - nodes.nx();
        const Outward out(nodes, i, j);
        if (out.i != 0 || out.j != 0) functor(i, j, c, out);
      });
}

/// Calls functor(node, c, outward) for the nodes on the two walls across an axis; -1 is the low
/// one.
template <class Functor>
void for_each_across(const char* label, const Extent& nodes, int axis, int components,
                     const Functor& functor) {
  if (nodes.periodic(axis)) return;
  const int last = nodes[axis] - 1;
  for_each(
      label, nodes.walls_across(axis).times(components), KOKKOS_LAMBDA(Index<3> wall, int c) {
        functor(wall.with(axis, wall[axis] * last), c, 2 * wall[axis] - 1);
      });
}

}  // namespace kinemesh
