#include "kernels/movers/symmetry.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION Node image_of(const ConstField& field, int map, int i, int j) {
  const Node swapped = (map & swap_ij) != 0 ? Node{j, i} : Node{i, j};
  return {(map & flip_i) != 0 ? field.nx() - 1 - swapped[0] : swapped[0],
          (map & flip_j) != 0 ? field.ny() - 1 - swapped[1] : swapped[1]};
}

KOKKOS_INLINE_FUNCTION double sign_along(int axis, int map) {
  return (map & (flip_i << axis)) != 0 ? -1 : 1;
}

}  // namespace

Window<double> images_for(ConstField field, int map) {
  const Extent nodes = field.extent();
  return {field, 0, nodes, [&](const Axis& rows) {
            const int first = reverses_rows(map) ? rows.count - rows.end : rows.begin;
            const Span image{first - rows.ghosts, first + rows.held() + rows.ghosts};
            return nodes.undivided().padded().with((map & swap_ij) != 0 ? 0 : 1, image);
          }};
}

bool is_invariant(ConstField monitor, ConstField images, int map) {
  const Values<2> sums = reduce<Sum, 2>(
      "symmetry::compare", monitor.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const Node image = image_of(monitor, map, i, j);
        const double sign = c == 1 ? sign_along(0, map) * sign_along(1, map) : 1;
        const double mapped =
            sign *
            images(image[0], image[1], (map & swap_ij) != 0 ? monitor.components() - 1 - c : c);
        // The entries of a thin domain's monitor differ by many orders.
        const double size = c == 1 ? monitor(i, j, 0) * monitor(i, j, 2) : square(mapped);
        return Values<2>{{square(mapped - monitor(i, j, c)) / (size + 1e-300), 1}};
      });
  return sums[0] <= square(1e-6) * sums[1];
}

void add_image(ConstField vectors, int map, double weight, Field result) {
  for_each(
      "symmetry::add_image", result.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const Node image = image_of(vectors, map, i, j);
        const int axis = (map & swap_ij) != 0 ? 1 - c : c;
        result(i, j, c) += weight * sign_along(axis, map) * vectors(image[0], image[1], axis);
      });
}

}  // namespace kinemesh::kernels
