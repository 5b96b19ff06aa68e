// Differences between the nodes, where a flux lies, and the cells, where its potential does.
#pragma once

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/movers/velocity/flow.hpp"

namespace kinemesh::kernels {

/// 1 if the node has this index along an axis with walls, else 0. A choice would not vectorise.
template <int D>
KOKKOS_INLINE_FUNCTION double is_wall(const ConstField& mesh, const Index<D>& node, int axis,
                                      int index) {
  return 1 - min(1, std::abs(node[axis] - index) + static_cast<int>(mesh.periodic(axis)));
}

/// The mean difference along an axis between the centres of the cells round a node. H is
/// differenced in just this way; with the node's own edges instead, ripples in the mesh would grow.
template <int D, int Axes = D>
KOKKOS_INLINE_FUNCTION VectorOf<D> between_centres(const ConstField& mesh, const Index<D>& node,
                                                   int axis) {
  if constexpr (Axes == 0) {
    return 0.5 * (vector_at(mesh, node.moved(axis, 1)) - vector_at(mesh, node.moved(axis, -1)));
  } else {
    constexpr int across = Axes - 1;
    const auto beside = [&](int steps) {
      return between_centres<D, Axes - 1>(mesh, node.moved(across, steps), axis);
    };
    if (across == axis) return beside(0);
    const double upper = 0.25 * (1 + is_wall(mesh, node, across, 0) -
                                 is_wall(mesh, node, across, mesh.extent()[across] - 1));
    return (0.5 - upper) * beside(-1) + 0.5 * beside(0) + upper * beside(1);
  }
}

/// The directions in which a node may move: all, or those along its walls.
template <int D>
struct Tangents {
  Geometry<D> edges;   ///< zero across a wall
  Geometry<D> metric;  ///< their inner products, with 1 on the diagonal for a zero edge
  VectorOf<D> free;
  double jacobian;

  KOKKOS_INLINE_FUNCTION static Tangents at_node(const ConstField& mesh, const Index<D>& node,
                                                 double spacing) {
    Tangents result{};
    result.free = vector_of<D>([&](int a) {
      return 1 - is_wall(mesh, node, a, 0) - is_wall(mesh, node, a, mesh.extent()[a] - 1);
    });
    const Geometry<D> whole = geometry_of<D>(
        [&](int a) { return ((2 - result.free[a]) / spacing) * between_centres(mesh, node, a); });
    result.jacobian = whole.jacobian();
    result.edges = geometry_of<D>([&](int a) { return result.free[a] * whole[a]; });
    result.metric = geometry_of<D>([&](int a) {
      return vector_of<D>([&](int b) {
        return dot(result.edges[a], result.edges[b]) + (a == b ? 1 - result.free[a] : 0);
      });
    });
    return result;
  }
};

/// Over the pseudo-time.
template <int D>
KOKKOS_INLINE_FUNCTION double mean_share(const Flow& flow, const Index<D>& node) {
  return 0.5 * (1 + flow.share(node));
}

/// The mean difference along an axis of the values at the corners of a cell, or round a node.
template <int D, class Value>
KOKKOS_INLINE_FUNCTION double mean_difference(int axis, const Value& value) {
  const double sum =
      sum_of<corner_count<D>>([&](int n) { return is_far(n, axis) ? value(n) : -value(n); });
  return 2.0 / corner_count<D> * sum;
}

}  // namespace kinemesh::kernels
