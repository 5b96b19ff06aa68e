#include "kernels/core/strided.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(node, value) with the value that belongs to each node.
template <class T, class Visit>
void for_each_strided(const char* label, ConstField field, Strided<T> array, const Visit& visit) {
  const Extent nodes = field.extent();
  for_each_batch(
      label, field.nodes(), KOKKOS_LAMBDA(const Batch& at) {
        T* row = array.first + (at.j - nodes.begin(1)) * array.strides[1] + at.k * array.strides[2];
        at.each([&](int lane) { visit(at.node(lane), row[(at.i + lane) * array.strides[0]]); });
      });
}

}  // namespace

void gather(Strided<const double> source, Field result) {
  for_each_strided(
      "strided::gather", result, source,
      KOKKOS_LAMBDA(Node node, const double& value) { result(node) = value; });
}

void scatter(ConstField source, Strided<double> result) {
  for_each_strided(
      "strided::scatter", source, result,
      KOKKOS_LAMBDA(Node node, double& value) { value = source(node); });
}

}  // namespace kinemesh::kernels
