#include "kernels/pde/zigzag.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION double zigzag_at(const ConstField& u, int i, int j, int di, int dj) {
  return zigzag_of([&](int n) { return u(i + n * di, j + n * dj); });
}

}  // namespace

double largest_zigzag(ConstField field) {
  const auto window = Window<double>::around(field, 1);
  const ConstField u = window;
  return reduce_one<Max>(
      "zigzag::largest", field.extent().owned(1, u.nx() - 1, 1, u.ny() - 1),
      KOKKOS_LAMBDA(int i, int j, int) {
        return max(0.0, max(zigzag_at(u, i, j, 1, 0), zigzag_at(u, i, j, 0, 1)));
      });
}

}  // namespace kinemesh::kernels
