#include "kernels/pde/zigzag.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

/// The least of four differences in a row if their signs alternate; otherwise not positive.
template <int D>
KOKKOS_INLINE_FUNCTION double zigzag_at(const ConstField& u, const Index<D>& node, int axis) {
  const auto rise = [&](int n) { return u(node.moved(axis, n + 1)) - u(node.moved(axis, n)); };
  const double sign = rise(0) > 0 ? 1 : -1;
  return min(min(sign * rise(-2), -sign * rise(-1)), min(sign * rise(0), -sign * rise(1)));
}

template <int D>
double largest_in(const Box& box, ConstField u) {
  return reduce_indices<D, Max>(
      "zigzag::largest", box, KOKKOS_LAMBDA(Index<D> node) {
        return largest_entry(
            vector_of<D>([&](int axis) { return max(0.0, zigzag_at(u, node, axis)); }));
      })[0];
}

}  // namespace

double largest_zigzag(ConstField field) {
  const Extent nodes = field.extent().without_seams();
  const auto largest = by_dimension(field, largest_in<1>, largest_in<2>, largest_in<3>);
  return largest(nodes.owned(nodes.inner()), Window<double>::around(field, 1));
}

}  // namespace kinemesh::kernels
