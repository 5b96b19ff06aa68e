#include "kernels/movers/restraints.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {

void clear_pinned(ConstField pins, Field field) {
  for_each(
      "restraints::clear_pinned", field.values(), KOKKOS_LAMBDA(Node node, int c) {
        if (pins(node) != 0) field(node, c) = 0;
      });
}

void go_part_way(ConstField from, ConstField to, double share, ConstField slack, Field result) {
  for_each(
      "restraints::go_part_way", result.values(), KOKKOS_LAMBDA(Node node, int c) {
        result(node, c) = from(node, c) + share * slack(node) * (to(node, c) - from(node, c));
      });
}

}  // namespace kinemesh::kernels
