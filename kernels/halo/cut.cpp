#include "kernels/halo/cut.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(i, partner, c) for each value on the first side of the cut.
template <class Visit>
void for_each_pair(const char* label, int cut, const Field& field, const Visit& visit) {
  if (cut == 0) return;
  const int last = field.nx() - 1;
  for_each(
      label, Box({0, cut}, {0, 1}).times(field.components()),
      KOKKOS_LAMBDA(int i, int, int c) { visit(i, last - i, c); });
}

}  // namespace

void merge_across_cut(int cut, double weight, Field field) {
  for_each_pair(
      "cut::merge", cut, field, KOKKOS_LAMBDA(int i, int partner, int c) {
        field(i, 0, c) = field(partner, 0, c) = weight * (field(i, 0, c) + field(partner, 0, c));
      });
}

void mirror_across_cut(int cut, double length, Field parameters) {
  for_each_pair(
      "cut::mirror", cut, parameters.slice(0), KOKKOS_LAMBDA(int i, int partner, int) {
        const double excess = parameters(i, 0) + parameters(partner, 0) - length;
        parameters(i, 0) -= excess / 2;
        parameters(partner, 0) -= excess / 2;
      });
}

}  // namespace kinemesh::kernels
