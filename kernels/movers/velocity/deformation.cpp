#include "kernels/movers/velocity/deformation.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

/// C(i, j) is the sum over the cells below and to the left of node (i, j).
void accumulate(ConstField surplus, Field sums) {
  for_each(
      "deformation::sum_rows", Box({0, 1}, {1, sums.ny()}), KOKKOS_LAMBDA(int, int j, int) {
        for (int i = 1; i < sums.nx(); ++i) sums(i, j) = sums(i - 1, j) + surplus(i - 1, j - 1);
      });
  for_each_batch(
      "deformation::sum_columns", Box({0, sums.nx()}, {0, 1}), KOKKOS_LAMBDA(const Batch& at) {
        for (int j = 1; j < sums.ny(); ++j)
          at.each([&](int lane) { sums(at.i + lane, j) += sums(at.i + lane, j - 1); });
      });
  fill_ghosts(sums);
}

/// Zegeling's h, which has to rise from 0 to 1 for the walls to hold.
KOKKOS_INLINE_FUNCTION double ramp(int index, int count) {
  return 0.5 * (1 - std::cos(M_PI * clamp(index, 0, count - 1) / (count - 1)));
}

}  // namespace

void deformation_flux(ConstField surplus, Field sums, FieldView<float> flux) {
  accumulate(surplus, sums);
  const Extent nodes = sums.extent();
  for_each_index<2>(
      "deformation::flux", sums.nodes(), KOKKOS_LAMBDA(Index<2> node) {
        unrolled<2>([&](int a) {
          // Along x the flux is -1/2 d/dy of C(x, y) - h(x) C(1, y) + h(y) C(x, 1).
          const int b = 1 - a;
          const auto stream = [&](const Index<2>& point) {
            const auto at_end = [&](int axis) {
              return sums(point.moved(axis, nodes[axis] - 1 - point[axis]));
            };
            return sums(point) - ramp(point[a], nodes[a]) * at_end(a) +
                   ramp(point[b], nodes[b]) * at_end(b);
          };
          const double slope = (nodes.axis(b).outward(node[b]) != 0 ? 1 : 0.5) *
                               (stream(node.moved(b, 1)) - stream(node.moved(b, -1)));
          flux(node, a) =
              nodes.axis(a).outward(node[a]) != 0 ? 0 : static_cast<float>(-0.5 * slope);
        });
      });
}

}  // namespace kinemesh::kernels
