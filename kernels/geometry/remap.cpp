#include "kernels/geometry/remap.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh::kernels {

void room_among_neighbours(ConstField u, bool upward, Field room) {
  const double sign = upward ? 1 : -1;
  for_each(
      "remap::room_among_neighbours", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        double most = 0;
        for (int n = 0; n < 9; ++n)
          most = max(most, sign * (u(i + n % 3 - 1, j + n / 3 - 1) - u(i, j)));
        room(i, j) = sign * most;
      });
}

void add_within(Interval range, double share, ConstField room, Field u) {
  for_each(
      "remap::add_within", u.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        u(i, j) = clamp(u(i, j) + share * room(i, j), range.lowest, range.highest);
      });
}

double weighted_sum(ConstField weights, ConstField u) {
  return reduce_one<Sum>(
      "remap::weighted_sum", weights.distinct(),
      KOKKOS_LAMBDA(int i, int j, int) { return weights(i, j) * u(i, j); });
}

}  // namespace kinemesh::kernels
