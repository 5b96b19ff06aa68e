#include "kernels/movers/velocity/winding.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"

namespace kinemesh::kernels {
namespace {

template <int D>
KOKKOS_INLINE_FUNCTION Geometry<D> map_in(const ConstField& mesh, const VectorOf<D>& spacings,
                                          const Index<D>& cell) {
  const Geometry<D> edges = Spot<D>::centre_of(cell).geometry(mesh);
  return geometry_of<D>([&](int axis) { return (1 / spacings[axis]) * edges[axis]; });
}

template <int D>
double sum_squared_curls(ConstField mesh, Triple uniform) {
  const VectorOf<D> spacings = first_of<D>(uniform);
  return reduce_indices<D, Sum>(
      "winding::curl", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const Geometry<D> map = map_in(mesh, spacings, cell);
        return sum_of<D * D>([&](int n) { return square(map[n / D][n % D] - map[n % D][n / D]); }) /
               2;
      })[0];
}

template <int D>
double largest_squared_inverse(ConstField mesh, Triple uniform) {
  const VectorOf<D> spacings = first_of<D>(uniform);
  return reduce_indices<D, Max>(
      "winding::compression", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const Geometry<D> map = map_in(mesh, spacings, cell);
        return sum_of<D>([&](int a) { return dot(map.normal(a), map.normal(a)); }) /
               square(map.jacobian());
      })[0];
}

}  // namespace

double winding(ConstField mesh, Triple spacings) {
  const double sum =
      (mesh.is_solid() ? sum_squared_curls<3> : sum_squared_curls<2>)(mesh, spacings);
  return std::sqrt(sum / mesh.extent().cell_count());
}

double compression(ConstField mesh, Triple spacings) {
  return std::sqrt(
      (mesh.is_solid() ? largest_squared_inverse<3> : largest_squared_inverse<2>)(mesh, spacings));
}

}  // namespace kinemesh::kernels
