#include "kernels/geometry/summit.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/geometry/patch.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

template <int D>
double summit_round(const Box& cells, Node top, ConstField u, int points) {
  return reduce_indices<D, Max>(
      "summit::climb", cells, KOKKOS_LAMBDA(Index<D> cell) {
        Spot<D> spot{cell, {}};
        for (int axis = 0; axis < D; ++axis) {
          const Axis& line = u.extent().axis(axis);
          const int away = top[axis] - cell[axis];
          const int corner = line.periodic ? (away + line.distinct()) % line.distinct() : away;
          if (corner != 0 && corner != 1) return Max::identity;
          spot.offset[axis] = corner;
        }
        return Patch<D>(u.extent(), spot, points).summit(u);
      })[0];
}

}  // namespace

double summit(ConstField u, int points) {
  const Interval range = bounds(u);
  if (!std::isfinite(range.width())) return range.highest;
  const Node top = highest_node(u);
  const auto window = Window<double>::around(u, points);
  return (u.ny() == 1 ? summit_round<1> : summit_round<2>)(u.cells(), top, window, points);
}

}  // namespace kinemesh::kernels
