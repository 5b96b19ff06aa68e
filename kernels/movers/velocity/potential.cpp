#include "kernels/movers/velocity/potential.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/movers/velocity/staggering.hpp"

namespace kinemesh::kernels {
namespace {

using Conductivities = FieldView<const float>;

template <int D>
void conductivities_in(ConstField mesh, double spacing, Weight weight, const Flow& flow,
                       FieldView<float> k) {
  for_each_index<D>(
      "potential::conductivities", mesh.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const auto tangents = Tangents<D>::at_node(mesh, node, spacing);
        const double share = mean_share(flow, node);
        const double size =
            (weight == Weight::monitor ? tangents.jacobian : share) / tangents.metric.jacobian();
        unrolled<D * D>([&](int n) {
          const int a = n / D;
          const int b = n % D;
          if (a > b) return;
          k(node, symmetric_entry(a, b)) =
              static_cast<float>(size * tangents.free[a] * tangents.metric.normal(a)[b]);
        });
      });
}

template <int D>
void displacement_flux(ConstField mesh, double spacing, ConstField displacement, const Flow& flow) {
  for_each_index<D>(
      "potential::flux_of_displacement", mesh.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const auto tangents = Tangents<D>::at_node(mesh, node, spacing);
        const double mass = mean_share(flow, node);
        const VectorOf<D> carried = (mass / spacing) * vector_at(displacement, node);
        store(flow.flux, node, tangents.metric.components_of(vector_of<D>([&](int a) {
          return dot(tangents.edges[a], carried);
        })));
      });
}

template <int D>
void divergence(FieldView<const float> flux, Field cells) {
  for_each_index<D>(
      "potential::add_divergence", cells.distinct(), KOKKOS_LAMBDA(Index<D> cell) {
        cells(cell) += sum_of<D>([&](int a) {
          return mean_difference<D>(a, [&](int n) -> double { return flux(cell.corner(n), a); });
        });
      });
}

template <int D>
void potential_flux(Conductivities k, ConstField potential, FieldView<float> flux) {
  for_each_index<D>(
      "potential::add_flux", flux.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const VectorOf<D> slope = vector_of<D>([&](int a) {
          return mean_difference<D>(a, [&](int n) { return potential(node.cell(n)); });
        });
        const VectorOf<D> added = vector_of<D>([&](int a) {
          return sum_of<D>([&](int b) { return k(node, symmetric_entry(a, b)) * slope[b]; });
        });
        store(flux, node, vector_at(flux, node) + added);
      });
}

}  // namespace

void find_conductivities(ConstField mesh, double spacing, Weight weight, const Flow& flow,
                         FieldView<float> conductivities) {
  (mesh.is_solid() ? conductivities_in<3> : conductivities_in<2>)(mesh, spacing, weight, flow,
                                                                  conductivities);
}

void flux_of_displacement(ConstField mesh, double spacing, ConstField displacement,
                          const Flow& flow) {
  (mesh.is_solid() ? displacement_flux<3> : displacement_flux<2>)(mesh, spacing, displacement,
                                                                  flow);
}

void add_divergence(FieldView<const float> flux, Field cells) {
  (flux.is_solid() ? divergence<3> : divergence<2>)(flux, cells);
}

void add_potential_flux(FieldView<const float> conductivities, ConstField potential,
                        FieldView<float> flux) {
  (flux.is_solid() ? potential_flux<3> : potential_flux<2>)(conductivities, potential, flux);
}

}  // namespace kinemesh::kernels
