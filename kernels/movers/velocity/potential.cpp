#include "kernels/movers/velocity/potential.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/links.hpp"

namespace kinemesh::kernels {
namespace {

using Conductivities = FieldView<const float>;

/// 1 if the node has this index along an axis with walls, else 0. A choice would not vectorise.
template <int D>
KOKKOS_INLINE_FUNCTION double is_wall(const ConstField& mesh, const Index<D>& node, int axis,
                                      int index) {
  return 1 - min(1, std::abs(node[axis] - index) + static_cast<int>(mesh.periodic(axis)));
}

/// The mean difference along an axis between the centres of the cells round a node. H is
/// differenced in just this way; with the node's own edges instead, ripples in the mesh would grow.
template <int D, int Axes = D>
KOKKOS_INLINE_FUNCTION VectorOf<D> between_centres(const ConstField& mesh, const Index<D>& node,
                                                   int axis) {
  if constexpr (Axes == 0) {
    return 0.5 * (vector_at(mesh, node.moved(axis, 1)) - vector_at(mesh, node.moved(axis, -1)));
  } else {
    constexpr int across = Axes - 1;
    const auto beside = [&](int steps) {
      return between_centres<D, Axes - 1>(mesh, node.moved(across, steps), axis);
    };
    if (across == axis) return beside(0);
    const double upper = 0.25 * (1 + is_wall(mesh, node, across, 0) -
                                 is_wall(mesh, node, across, mesh.extent()[across] - 1));
    return (0.5 - upper) * beside(-1) + 0.5 * beside(0) + upper * beside(1);
  }
}

/// The directions in which a node may move: all, or those along its walls.
template <int D>
struct Tangents {
  Geometry<D> edges;   ///< zero across a wall
  Geometry<D> metric;  ///< their inner products, with 1 on the diagonal for a zero edge
  VectorOf<D> free;
  double jacobian;

  KOKKOS_INLINE_FUNCTION static Tangents at_node(const ConstField& mesh, const Index<D>& node,
                                                 double spacing) {
    Tangents result{};
    result.free = vector_of<D>([&](int a) {
      return 1 - is_wall(mesh, node, a, 0) - is_wall(mesh, node, a, mesh.extent()[a] - 1);
    });
    const Geometry<D> whole = geometry_of<D>(
        [&](int a) { return ((2 - result.free[a]) / spacing) * between_centres(mesh, node, a); });
    result.jacobian = whole.jacobian();
    result.edges = geometry_of<D>([&](int a) { return result.free[a] * whole[a]; });
    result.metric = geometry_of<D>([&](int a) {
      return vector_of<D>([&](int b) {
        return dot(result.edges[a], result.edges[b]) + (a == b ? 1 - result.free[a] : 0);
      });
    });
    return result;
  }
};

/// Over the pseudo-time.
template <int D>
KOKKOS_INLINE_FUNCTION double mean_share(const Flow& flow, const Index<D>& node) {
  return 0.5 * (1 + flow.share(node));
}

/// The conductance of a link from the cell, or with a `sense` of -1 of that into it: from K at the
/// corners that the two cells share.
template <int D>
KOKKOS_INLINE_FUNCTION double conductance(const Conductivities& k, const Index<D>& cell,
                                          Link<D> link, int sense) {
  const int along_b = sense * link.step_along_b();
  const double sum = sum_of<corner_count<D>>([&](int n) -> double {
    const bool shared =
        is_far(n, link.a) == (sense > 0) && (along_b == 0 || is_far(n, link.b) == (along_b > 0));
    return shared ? k(cell.corner(n), symmetric_entry(link.a, link.b)) : -0.0;
  });
  return (link.a > link.b ? -2.0 : 2.0) / corner_count<D> * sum;
}

template <int D>
KOKKOS_INLINE_FUNCTION void store_row(const Field& matrix, const Index<D>& cell, Link<D> link,
                                      double ahead, double behind) {
  if constexpr (D == 3) {
    matrix(cell, link.number()) = ahead;
  } else {
    const Index<D> step = link.from({});
    matrix(cell, point(step[0], step[1])) = ahead;
    matrix(cell, point(-step[0], -step[1])) = behind;
  }
}

/// The mean difference along an axis of the values at the corners of a cell, or round a node.
template <int D, class Value>
KOKKOS_INLINE_FUNCTION double mean_difference(int axis, const Value& value) {
  const double sum =
      sum_of<corner_count<D>>([&](int n) { return is_far(n, axis) ? value(n) : -value(n); });
  return 2.0 / corner_count<D> * sum;
}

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
void assemble(Conductivities k, double dominance, Field matrix) {
  for_each_index<D>(
      "potential::assemble", matrix.distinct(), KOKKOS_LAMBDA(Index<D> cell) {
        matrix(cell, D == 3 ? solid_centre : point(0, 0)) =
            dominance * sum_of<Link<D>::count>([&](int n) {
              const Link<D> link = Link<D>::numbered(n);
              const double ahead = conductance(k, cell, link, 1);
              const double behind = conductance(k, cell, link, -1);
              store_row(matrix, cell, link, -ahead, -behind);
              return ahead + behind;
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

void assemble_potential(FieldView<const float> conductivities, double dominance,
                        Field coefficients) {
  (coefficients.is_solid() ? assemble<3> : assemble<2>)(conductivities, dominance, coefficients);
  join_seams(coefficients);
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
