#include "tests/device/planted_faults.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::testing {

void running_sum(Field values) {
  for_each(
      "planted::running_sum", values.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { values(i, j) += values(i - 1, j); });
}

void last_one_wins(Field values) {
  for_each(
      "planted::last_one_wins", values.nodes(),
      KOKKOS_LAMBDA(int i, int, int) { values(0, 0) = i; });
}

void read_past_ghosts(ConstField values, Field result) {
  for_each(
      "planted::read_past_ghosts", values.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { result(i, j) = values(i + 2, j); });
}

}  // namespace kinemesh::testing
