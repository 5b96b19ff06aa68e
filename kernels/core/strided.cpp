#include "kernels/core/strided.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(i, row, value) with the value that belongs to each node.
template <class T, class Visit>
void for_each_strided(const char* label, ConstField field, Strided<T> array, const Visit& visit) {
  const Extent nodes = field.extent();
  for_each_batch(
      label, field.nodes(), KOKKOS_LAMBDA(const Batch& at) {
        const int k = nodes.layer_of(at.j);
        T* row = array.first + (at.j - nodes.row(nodes.begin(1), k)) * array.strides[1] +
                 k * array.strides[2];
        at.each([&](int lane) { visit(at.i + lane, at.j, row[(at.i + lane) * array.strides[0]]); });
      });
}

}  // namespace

void gather(Strided<const double> source, Field result) {
  for_each_strided(
      "exchange::gather", result, source,
      KOKKOS_LAMBDA(int i, int j, const double& value) { result(i, j) = value; });
}

void scatter(ConstField source, Strided<double> result) {
  for_each_strided(
      "exchange::scatter", source, result,
      KOKKOS_LAMBDA(int i, int j, double& value) { value = source(i, j); });
}

}  // namespace kinemesh::kernels
