#include "kernels/geometry/meshes.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

/// A corner's Jacobian is a parabola along the way.
KOKKOS_INLINE_FUNCTION double retained_at_corner(const Geometry<2>& from, const Geometry<2>& to) {
  const double start = from.jacobian();
  const double end = to.jacobian();
  const double bend = cross(to[0] - from[0], to[1] - from[1]);
  // The parabola start + (end - start) s - bend s (1 - s) lies at most bend / 4 below its chord.
  return (min(end, start) - 0.25 * max(bend, 0.0)) / start;
}

/// In a solid it is a cubic, which lies above the least of its Bernstein coefficients.
KOKKOS_INLINE_FUNCTION double retained_at_corner(const Geometry<3>& from, const Geometry<3>& to) {
  const auto mixed = [](const Geometry<3>& twice, const Geometry<3>& once) {
    return sum_of<3>([&](int axis) { return dot(twice.normal(axis), once[axis]); }) / 3;
  };
  return min(to.jacobian(), min(mixed(from, to), mixed(to, from))) / from.jacobian();
}

template <int D, class Value>
KOKKOS_INLINE_FUNCTION double least_at_corners(const Value& value) {
  double least = value(0);
  unrolled<corner_count<D> - 1>([&](int n) { least = min(least, value(n + 1)); });
  return least;
}

template <int D>
void lay_out(Triple from, Triple to, Field mesh) {
  const VectorOf<D> lower = first_of<D>(from);
  const VectorOf<D> upper = first_of<D>(to);
  for_each_index<D>(
      "meshes::lay_out_evenly", mesh.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        unrolled<D>([&](int axis) {
          const double s = node[axis] / (mesh.extent()[axis] - 1.0);
          mesh(node, axis) = (1 - s) * lower[axis] + s * upper[axis];
        });
      });
}

template <int D>
double smallest_corner(ConstField mesh) {
  return reduce_indices<D, Min>(
      "meshes::smallest_jacobian", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        return least_at_corners<D>(
            [&](int n) { return corner_geometry(mesh, cell, n).jacobian(); });
      })[0];
}

/// A solid's corners are taken in turn, since all eight together do not fit the registers.
template <int D>
double least_retained(ConstField from, ConstField to) {
  return reduce_one<Min>(
      "meshes::jacobian_retained", from.cells().times(D == 3 ? corner_count<D> : 1),
      KOKKOS_LAMBDA(Node node, int corner) {
        const auto retained = [&, cell = index_of<D>(node)](int n) {
          return retained_at_corner(corner_geometry(from, cell, n), corner_geometry(to, cell, n));
        };
        return D == 3 ? retained(corner) : least_at_corners<D>(retained);
      });
}

template <int D>
CellSums sum_cells(ConstField mesh, ConstField monitor, Triple uniform) {
  const VectorOf<D> spacing = first_of<D>(uniform);
  const double volume = spacing[0] * spacing[1] * (D == 3 ? uniform[2] : 1);
  const Values<3> sums = reduce_indices<D, Sum, 3>(
      "meshes::sum_over_cells", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const auto centre = Spot<D>::centre_of(cell);
        const Geometry<D> edges = centre.geometry(mesh);
        const auto g = centre.tensor(monitor);
        const auto shape =
            geometry_of<D>([&](int axis) { return (1 / spacing[axis]) * (g * edges[axis]); });
        const double norm = sum_of<D>([&](int axis) { return dot(shape[axis], shape[axis]); });
        const double even = D == 2 ? shape.jacobian() : square(std::cbrt(shape.jacobian()));
        const double size = largest_eigenvalue(g) * edges.jacobian() / volume;
        return Values<3>{{size, square(size), square(norm / (D * even))}};
      });
  return {sums[0], sums[1], sums[2]};
}

}  // namespace

void lay_out_evenly(Triple lower, Triple upper, Field mesh) {
  by_dimension(mesh, lay_out<1>, lay_out<2>, lay_out<3>)(lower, upper, mesh);
  Halo{Halo::copy, {upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]}}.fill(mesh);
}

void blend_meshes(ConstField from, ConstField to, double share, Field result) {
  for_each(
      "meshes::blend_meshes", result.padded_values(), KOKKOS_LAMBDA(Node node, int c) {
        result(node, c) = from(node, c) + share * (to(node, c) - from(node, c));
      });
}

void velocity_between(ConstField from, ConstField to, double duration, Field velocity) {
  const double rate = 1 / duration;
  for_each(
      "meshes::velocity_between", velocity.padded_values(), KOKKOS_LAMBDA(Node node, int c) {
        velocity(node, c) = rate * (to(node, c) - from(node, c));
      });
}

void node_areas(ConstField mesh, Field areas) {
  if (mesh.extent().dimensions() == 1) {
    return for_each_index<1>(
        "meshes::node_lengths", mesh.nodes(),
        KOKKOS_LAMBDA(Index<1> node) { areas(node) = geometry_at(mesh, node).jacobian(); });
  }
  for_each(
      "meshes::node_areas", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        areas(i, j) = 0.25 * ((cell_at(mesh, i - 1, j - 1).area() + cell_at(mesh, i, j).area()) +
                              (cell_at(mesh, i, j - 1).area() + cell_at(mesh, i - 1, j).area()));
      });
}

double squared_distance(ConstField areas, ConstField u, ConstField v) {
  return reduce_one<Sum>(
      "meshes::squared_distance", areas.distinct(),
      KOKKOS_LAMBDA(Node node, int) { return areas(node) * square(u(node) - v(node)); });
}

Norms norms_of(ConstField areas, ConstField u) {
  const Values<2> sums = reduce<Sum, 2>(
      "meshes::norms", areas.distinct(), KOKKOS_LAMBDA(Node node, int) {
        return Values<2>{{areas(node) * square(u(node)), areas(node)}};
      });
  return {std::sqrt(sums[0]), std::sqrt(sums[0] / sums[1])};
}

double shift_in_cells(ConstField from, ConstField to) {
  const double sum = reduce_one<Sum>(
      "meshes::shift_in_cells", from.distinct(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector way =
            geometry_at(from, i, j).components_of(vector_at(to, i, j) - vector_at(from, i, j));
        return dot(way, way);
      });
  return std::sqrt(sum / from.extent().distinct_count());
}

double smallest_jacobian(ConstField mesh) {
  return mesh.is_solid() ? smallest_corner<3>(mesh) : smallest_corner<2>(mesh);
}

double jacobian_retained(ConstField from, ConstField to) {
  return (from.is_solid() ? least_retained<3> : least_retained<2>)(from, to);
}

CellSums sum_over_cells(ConstField mesh, ConstField monitor, Triple uniform) {
  return (mesh.is_solid() ? sum_cells<3> : sum_cells<2>)(mesh, monitor, uniform);
}

}  // namespace kinemesh::kernels
