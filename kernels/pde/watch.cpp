#include "kernels/pde/watch.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

template <int A>
double largest_along(const Box& box, ConstField u) {
  return reduce_one<Max>(
      "watch::zigzag", box, KOKKOS_LAMBDA(Node node, int) {
        // The least of four differences in a row, if their signs alternate.
        const auto rise = [&](int n) { return u(node.moved(A, n + 1)) - u(node.moved(A, n)); };
        const double sign = rise(0) > 0 ? 1 : -1;
        return max(
            0.0, min(min(sign * rise(-2), -sign * rise(-1)), min(sign * rise(0), -sign * rise(1))));
      });
}

KOKKOS_INLINE_FUNCTION bool is_near_wall(const Axis& axis, int index) {
  return !axis.periodic && min(index, axis.count - 1 - index) < min(4, axis.count / 4);
}

}  // namespace

double largest_zigzag(ConstField field, bool along_walls) {
  const Extent nodes = field.extent().without_seams();
  const auto window = Window<double>::around(field, 1);
  double largest = 0;
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const Box box = along_walls ? nodes.whole().with(axis, {2, nodes[axis] - 2}) : nodes.inner();
    const std::array along{largest_along<0>, largest_along<1>, largest_along<2>};
    largest = std::max(largest, along.at(axis)(nodes.owned(box), window));
  }
  return largest;
}

void measure_sharpness(ConstField field, Field result) {
  const auto window = Window<double>::around(field, 3);
  const ConstField u = window;
  fill(0, result);
  for (int axis = 0; axis < field.extent().dimensions(); ++axis) {
    const int count = field.extent()[axis];
    if (count < 5) continue;
    for_each(
        "watch::sharpness", result.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
          const int index = axis == 0 ? i : j;
          const int shift = clamp(index, 2, count - 3) - index;
          const auto at = [&](int n) {
            return u(i + (1 - axis) * (shift + n), j + axis * (shift + n));
          };
          const double fourth = (at(-2) + at(2)) - 4 * (at(-1) + at(1)) + 6 * at(0);
          const bool is_in_corner =
              is_near_wall(u.extent().axis(0), i) && is_near_wall(u.extent().axis(1), j);
          result(i, j) = is_in_corner ? 0 : max(result(i, j), std::fabs(fourth));
        });
  }
}

Headway measure_headway(Vector widths, ConstField from, ConstField to, ConstField before,
                        ConstField after, Swelling swelling) {
  const Values<2> sums = reduce<Sum, 2>(
      "watch::measure_headway", to.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const Geometry<2> local = geometry_at(to, i, j);
        const Vector slope = 0.5 * (swelling.factor * gradient_at(from, before, Index<2>{i, j}) +
                                    gradient_at(to, after, Index<2>{i, j}));
        const double change = (after(i, j) - (swelling.factor * before(i, j) + swelling.shift)) -
                              dot(slope, vector_at(to, i, j) - vector_at(from, i, j));
        const Vector rise = scaled(slope, widths);
        return Values<2>{
            {local.jacobian() * std::fabs(change), local.jacobian() * std::sqrt(dot(rise, rise))}};
      });
  return {sums[0], sums[1]};
}

}  // namespace kinemesh::kernels
