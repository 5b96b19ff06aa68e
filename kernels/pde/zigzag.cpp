#include "kernels/pde/zigzag.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

template <int A>
double largest_along(const Box& box, ConstField u) {
  return reduce_one<Max>(
      "zigzag::largest", box, KOKKOS_LAMBDA(Node node, int) {
        // The least of four differences in a row, if their signs alternate.
        const auto rise = [&](int n) { return u(node.moved(A, n + 1)) - u(node.moved(A, n)); };
        const double sign = rise(0) > 0 ? 1 : -1;
        return max(
            0.0, min(min(sign * rise(-2), -sign * rise(-1)), min(sign * rise(0), -sign * rise(1))));
      });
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

}  // namespace kinemesh::kernels
