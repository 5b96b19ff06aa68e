// The faces that the control volumes have on the walls, for kernels.
#pragma once

#include "kernels/core/walls.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/pde/wall_terms.hpp"

namespace kinemesh::kernels {

/// Calls visit(side, n) for the one or two walls that a node lies on, where it is the n-th.
template <class Visit>
KOKKOS_INLINE_FUNCTION void for_walls_at(const Walls& walls, const Extent& nodes, int i, int j,
                                         const Visit& visit) {
  const Outward out(nodes, i, j);
  if (out.i < 0) visit(left, j);
  if (out.i > 0) visit(right, j);
  if (out.j < 0 && !is_on_cut(walls.cut - 1, nodes.nx(), i)) visit(bottom, i);
  if (out.j > 0) visit(top, i);
}

/// The n-th node of a wall. The nearest held row stands in for those of other ranks.
KOKKOS_INLINE_FUNCTION Index<2> node_on_wall(const Extent& nodes, int side, int n) {
  const int far = side % 2;
  return {side / 2 == 0 ? far * (nodes.nx() - 1) : min(n, nodes.nx() - 1),
          clamp(side / 2 == 0 ? n : far * (nodes.ny() - 1), nodes.begin(1), nodes.end(1) - 1)};
}

KOKKOS_INLINE_FUNCTION bool sets_value(const Walls& walls, const Extent& nodes, Side side, int n) {
  const int end = nodes.axis(1 - side / 2).outward(n);
  return walls.conditions[side] == WallCondition::value &&
         (end == 0 || !walls.yields[side][end > 0 ? 1 : 0]);
}

struct Prescribed {
  int count = 0;
  double sum = 0;
};

KOKKOS_INLINE_FUNCTION Prescribed prescribed_at(const Walls& walls, const ConstField& field, int i,
                                                int j) {
  Prescribed values;
  for_walls_at(walls, field.extent(), i, j, [&](Side side, int n) {
    if (sets_value(walls, field.extent(), side, n))
      values = {values.count + 1, values.sum + walls.data(n, side)};
  });
  return values;
}

/// Outward, and as long as the node's face on that wall.
KOKKOS_INLINE_FUNCTION Vector wall_normal(const Geometry<2>& local, int side) {
  return (side == right || side == bottom ? 1.0 : -1.0) *
         turned_right(side / 2 == 0 ? local[1] : local[0]);
}

/// The face reaches from the middle of the wall's edge before the node, at -1, to that after it.
KOKKOS_INLINE_FUNCTION Vector along_wall_face(const ConstField& mesh, int i, int j, int side,
                                              int end) {
  const int axis = side / 2;
  return 0.5 * (vector_at(mesh, i, j) + vector_at(mesh, i + end * axis, j + end * (1 - axis)));
}

/// What the face's length is weighted by: its radius, in a body of revolution.
KOKKOS_INLINE_FUNCTION double wall_weight(const Walls& walls, const ConstField& mesh, int i, int j,
                                          int side) {
  if (!walls.is_round) return 1;
  return 0.5 * (along_wall_face(mesh, i, j, side, -1).x + along_wall_face(mesh, i, j, side, 1).x);
}

}  // namespace kinemesh::kernels
