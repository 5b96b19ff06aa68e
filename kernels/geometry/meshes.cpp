#include "kernels/geometry/meshes.hpp"

#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {
namespace {

/// A corner's Jacobian is a parabola along the way.
KOKKOS_INLINE_FUNCTION double retained_at_corner(const Frame& from, const Frame& to) {
  const double start = from.jacobian();
  const double end = to.jacobian();
  const double bend = cross(to.along_i - from.along_i, to.along_j - from.along_j);
  // The parabola start + (end - start) s - bend s (1 - s) lies at most bend / 4 below its chord.
  return (min(end, start) - 0.25 * max(bend, 0.0)) / start;
}

/// In a solid it is a cubic, which lies above the least of its Bernstein coefficients.
KOKKOS_INLINE_FUNCTION double retained_at_corner(const Basis<3>& from, const Basis<3>& to) {
  const auto mixed = [](const Basis<3>& twice, const Basis<3>& once) {
    return sum_of<3>([&](int axis) { return dot(twice.normal(axis), once[axis]); }) / 3;
  };
  return min(to.jacobian(), min(mixed(from, to), mixed(to, from))) / from.jacobian();
}

template <int D>
void lay_out(Values<D> lower, Values<D> upper, Field mesh) {
  for_each_index<D>(
      "geometry::lay_out_evenly", mesh.extent(), mesh.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        unrolled<D>([&](int axis) {
          const double s = node[axis] / (mesh.extent()[axis] - 1.0);
          at(mesh, node, axis) = (1 - s) * lower[axis] + s * upper[axis];
        });
      });
}

template <int D>
double smallest_corner(ConstField mesh) {
  return reduce_indices<D, Min>(
      "geometry::smallest_jacobian", mesh.extent(), mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        double least = corner_basis(mesh, cell, 0).jacobian();
        unrolled<corner_count<D> - 1>(
            [&](int n) { least = min(least, corner_basis(mesh, cell, n + 1).jacobian()); });
        return least;
      })[0];
}

double retained_in_solid(ConstField from, ConstField to) {
  return reduce_one<Min>(
      "geometry::retained_in_solid", from.cells().times(corner_count<3>),
      KOKKOS_LAMBDA(int i, int row, int corner) {
        const Index<3> cell = index_at<3>(from.extent(), i, row);
        return retained_at_corner(corner_basis(from, cell, corner), corner_basis(to, cell, corner));
      });
}

CellSums sum_over_solid_cells(ConstField mesh, ConstField monitor, Values<3> spacing) {
  const Values<3> sums = reduce_indices<3, Sum, 3>(
      "geometry::sum_over_solid_cells", mesh.extent(), mesh.cells(), KOKKOS_LAMBDA(Index<3> cell) {
        const auto centre = Spot<3>::centre_of(cell);
        const Basis<3> edges = centre.basis(mesh);
        const Basis<3> shape =
            basis_of<3>([&](int axis) { return (1 / spacing[axis]) * edges[axis]; });
        const Tensor g{centre.value(monitor, 0), centre.value(monitor, 1),
                       centre.value(monitor, 2)};
        const double size = largest_eigenvalue(g) * shape.jacobian();
        const double norm = sum_of<3>([&](int axis) { return dot(shape[axis], shape[axis]); });
        return Values<3>{
            {size, square(size), square(norm / (3 * square(std::cbrt(shape.jacobian()))))}};
      });
  return {sums[0], sums[1], sums[2]};
}

}  // namespace

void lay_out_evenly(Triple lower, Triple upper, Field mesh) {
  mesh.is_solid() ? lay_out(first_of<3>(lower), first_of<3>(upper), mesh)
                  : lay_out(first_of<2>(lower), first_of<2>(upper), mesh);
  fill_mesh_ghosts(mesh, {upper[0] - lower[0], upper[1] - lower[1]});
}

void blend_meshes(ConstField from, ConstField to, double share, Field result) {
  for_each(
      "geometry::blend_meshes", result.values().grown(1), KOKKOS_LAMBDA(int i, int j, int c) {
        result(i, j, c) = from(i, j, c) + share * (to(i, j, c) - from(i, j, c));
      });
}

void velocity_between(ConstField from, ConstField to, double duration, Field velocity) {
  const double rate = 1 / duration;
  for_each(
      "geometry::velocity_between", velocity.values().grown(1), KOKKOS_LAMBDA(int i, int j, int c) {
        velocity(i, j, c) = rate * (to(i, j, c) - from(i, j, c));
      });
}

void node_areas(ConstField mesh, Field areas) {
  for_each(
      "geometry::node_areas", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        areas(i, j) = 0.25 * ((cell_at(mesh, i - 1, j - 1).area() + cell_at(mesh, i, j).area()) +
                              (cell_at(mesh, i, j - 1).area() + cell_at(mesh, i - 1, j).area()));
      });
}

double squared_distance(ConstField areas, ConstField u, ConstField v) {
  return reduce_one<Sum>(
      "geometry::squared_distance", areas.distinct(),
      KOKKOS_LAMBDA(int i, int j, int) { return areas(i, j) * square(u(i, j) - v(i, j)); });
}

double smallest_jacobian(ConstField mesh) {
  return mesh.is_solid() ? smallest_corner<3>(mesh) : smallest_corner<2>(mesh);
}

double jacobian_retained(ConstField from, ConstField to) {
  if (from.is_solid()) return retained_in_solid(from, to);
  return reduce_one<Min>(
      "geometry::jacobian_retained", from.cells(), KOKKOS_LAMBDA(int i, int j, int) {
        const Cell old = cell_at(from, i, j);
        const Cell moved = cell_at(to, i, j);
        return min(min(retained_at_corner(old.frame(0, 0), moved.frame(0, 0)),
                       retained_at_corner(old.frame(1, 0), moved.frame(1, 0))),
                   min(retained_at_corner(old.frame(0, 1), moved.frame(0, 1)),
                       retained_at_corner(old.frame(1, 1), moved.frame(1, 1))));
      });
}

CellSums sum_over_cells(ConstField mesh, ConstField monitor, Triple uniform) {
  if (mesh.is_solid()) return sum_over_solid_cells(mesh, monitor, first_of<3>(uniform));
  const Vector spacing{uniform[0], uniform[1]};
  const Values<3> sums = reduce<Sum, 3>(
      "geometry::sum_over_cells", mesh.cells(), KOKKOS_LAMBDA(int i, int j, int) {
        const Frame frame = cell_at(mesh, i, j).frame(0.5, 0.5);
        const Tensor g = 0.25 * (tensor_at(monitor, i, j) + tensor_at(monitor, i + 1, j) +
                                 tensor_at(monitor, i, j + 1) + tensor_at(monitor, i + 1, j + 1));
        const Vector a = (1 / spacing.x) * (g * frame.along_i);
        const Vector b = (1 / spacing.y) * (g * frame.along_j);
        const double size = largest_eigenvalue(g) * frame.jacobian();
        return Values<3>{{size, square(size), square((dot(a, a) + dot(b, b)) / (2 * cross(a, b)))}};
      });
  return {sums[0], sums[1], sums[2]};
}

}  // namespace kinemesh::kernels
