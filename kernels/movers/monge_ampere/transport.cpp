#include "kernels/movers/monge_ampere/transport.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/movers/velocity/staggering.hpp"

namespace kinemesh::kernels {
namespace {

/// dx/dxi, which is symmetric at the solution. Until then, what is left out of it goes to the
/// diagonal, and keeps it positive definite.
template <int D>
KOKKOS_INLINE_FUNCTION TensorOf<D> stretch_of(const Tangents<D>& tangents,
                                              const VectorOf<D>& per_spacing) {
  const auto slope = [&](int a, int b) {
    return tangents.free[b] * tangents.edges[a][b] * per_spacing[a];
  };
  return tensor_of<D>([&](int a, int b) {
    if (a != b) return (slope(a, b) + slope(b, a)) / 2;
    const double turn = sum_of<D>([&](int n) { return std::fabs(slope(a, n) - slope(n, a)) / 2; });
    return slope(a, a) + turn + 1 - tangents.free[a];
  });
}

template <int D>
void aim(ConstField mesh, const Origins& origins, ConstField phi, const Flow& flow,
         FieldView<float> conductivities) {
  const VectorOf<D> lower = first_of<D>(origins.lower);
  const VectorOf<D> spacings = first_of<D>(origins.spacings);
  const double unit = origins.unit;
  for_each_index<D>(
      "transport::aim", mesh.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const auto tangents = Tangents<D>::at_node(mesh, node, unit);
        const auto per_spacing = vector_of<D>([&](int a) { return unit / spacings[a]; });
        const VectorOf<D> reach = scaled(tangents.free, per_spacing);
        const auto yield = mean_share(flow, node) * inverse(stretch_of(tangents, per_spacing));
        const auto k =
            tensor_of<D>([&](int a, int b) { return reach[a] * yield(a, b) * reach[b]; });
        const VectorOf<D> way = vector_of<D>([&](int a) {
          const double back = node[a] * spacings[a] - (mesh(node, a) - lower[a]);
          return back * (spacings[a] / square(unit)) +
                 mean_difference<D>(a, [&](int n) { return phi(node.cell(n)); });
        });
        store(conductivities, node, k);
        store(flow.flux, node, k * way);
      });
}

}  // namespace

void aim_at_gradient(ConstField mesh, const Origins& origins, ConstField phi, const Flow& flow,
                     FieldView<float> conductivities) {
  (mesh.is_solid() ? aim<3> : aim<2>)(mesh, origins, phi, flow, conductivities);
}

}  // namespace kinemesh::kernels
