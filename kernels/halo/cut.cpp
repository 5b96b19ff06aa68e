#include "kernels/halo/cut.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(i, partner, c) for each value on the first side of the cut.
template <class Visit>
void for_each_pair(const char* label, int cut, const Field& field, const Visit& visit) {
  if (cut == 0) return;
  const int last = field.nx() - 1;
  for_each(
      label, Box{0, cut, 0, 1, field.components()},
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

// The wake's upper half is the first side of the cut, and its lower half the other, turned round.
void gather_wake(ConstField whole, Field wake) {
  const int middle = whole.ny() - 1;
  for_each(
      "cut::gather_wake", wake.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        wake(i, j, c) =
            j >= middle ? whole(i, j - middle, c) : whole(whole.nx() - 1 - i, middle - j, c);
      });
}

void gather_wake_matrix(ConstField whole, Field wake) {
  const int middle = whole.ny() - 1;
  for_each(
      "cut::gather_wake_matrix", wake.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        const int entry = c % stencil_points;
        const int turned = c - entry + (stencil_points - 1 - entry);
        const double upper = j >= middle ? whole(i, j - middle, c) : 0;
        const double lower = j <= middle ? whole(whole.nx() - 1 - i, middle - j, turned) : 0;
        const bool leaves = i == wake.nx() - 1 && entry % 3 == 2;
        wake(i, j, c) = leaves ? 0 : upper + lower;
      });
}

void add_from_wake(ConstField wake, Field whole) {
  const int middle = whole.ny() - 1;
  for_each(
      "cut::add_from_wake", Box{0, wake.nx(), 0, whole.ny(), whole.components()},
      KOKKOS_LAMBDA(int i, int j, int c) {
        whole(i, j, c) += wake(i, middle + j, c);
        whole(whole.nx() - 1 - i, j, c) += wake(i, middle - j, c);
      });
}

void clear_cut(int cut, Field field) { merge_across_cut(cut, 0, field); }

void isolate_cut(int cut, Field coefficients) {
  for_each_pair(
      "cut::isolate", cut, coefficients, KOKKOS_LAMBDA(int i, int partner, int c) {
        const double sum = coefficients(i, 0, c) + coefficients(partner, 0, c);
        coefficients(i, 0, c) = coefficients(partner, 0, c) =
            c % stencil_points == point(0, 0) ? sum : 0;
      });
}

}  // namespace kinemesh::kernels
