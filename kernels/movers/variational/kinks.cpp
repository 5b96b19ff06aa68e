#include "kernels/movers/variational/kinks.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"

namespace kinemesh::kernels {

void measure_gradings(ConstField mesh, Field gradings) {
  for_each_index<2>(
      "kinks::gradings", mesh.nodes(), KOKKOS_LAMBDA(Index<2> node) {
        const Geometry<2> local = geometry_at(mesh, node);
        unrolled<2>([&](int a) {
          const Vector bend = vector_at(mesh, node.moved(a, 1)) +
                              vector_at(mesh, node.moved(a, -1)) - 2 * vector_at(mesh, node);
          gradings(node, a) = local.components_of(bend)[a];
        });
      });
}

double shift_against_kinks(ConstField gradings, double allowed, Field shift) {
  const Extent nodes = shift.extent();
  const Box inner = nodes.undivided().inner();
  // Across a seam, all indices are inside.
  const Index<2> first{inner[0].first - nodes.periodic(0), inner[1].first - nodes.periodic(1)};
  const Index<2> end{inner[0].end + nodes.periodic(0), inner[1].end + nodes.periodic(1)};
  return reduce_indices<2, Max>(
      "kinks::shift", shift.nodes(), KOKKOS_LAMBDA(Index<2> node) {
        double largest = 0;
        unrolled<2>([&](int a) {
          const auto inside = [&](int steps) {
            return (node[a] + steps >= first[a] ? 1.0 : 0.0) *
                   (node[a] + steps < end[a] ? 1.0 : 0.0);
          };
          const auto beside = [&](int steps) {
            return inside(steps) * gradings(node.moved(a, steps), a);
          };
          const double kink =
              inside(0) * (beside(0) - (beside(-1) + beside(1)) / (inside(-1) + inside(1)));
          // An eighth of it would level a zigzag.
          shift(node, a) = (kink - clamp(kink, -allowed, allowed)) * (0.125 / (nodes[a] - 1));
          largest = max(largest, std::fabs(kink));
        });
        return largest;
      })[0];
}

}  // namespace kinemesh::kernels
