#include "kernels/pde/inertia.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

/// Calls visit(di, dj, outward sweep) for the four faces of a node.
template <class Visit>
KOKKOS_INLINE_FUNCTION void for_faces_of(const ConstField& faces, int i, int j,
                                         const Visit& visit) {
  visit(-1, 0, -faces(i - 1, j, face_sweep));
  visit(1, 0, faces(i, j, face_sweep));
  visit(0, -1, -faces(i, j - 1, face_components + face_sweep));
  visit(0, 1, faces(i, j, face_components + face_sweep));
}

KOKKOS_INLINE_FUNCTION double swept_by_walls(const ConstField& sweeps, int i, int j, double value,
                                             double start) {
  return sweeps(i, j, 0) * (value - start) - sweeps(i, j, 1) * start;
}

}  // namespace

void add_inertia(const StageGeometry& geometry, const Inertia& inertia, Field pace,
                 Field residual) {
  for_each(
      "inertia::residual", residual.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double value = inertia.storage(i, j);
        const double start = inertia.start(i, j);
        double swept = swept_by_walls(inertia.wall_sweeps, i, j, value, start);
        for_faces_of(geometry.faces, i, j, [&](int di, int dj, double sweep) {
          swept += sweep * (0.5 * (value + inertia.storage(i + di, j + dj)) - start);
        });
        const double change = (value - start) - (inertia.carried(i, j) + inertia.weight * swept) /
                                                    geometry.stage_area(i, j);
        pace(i, j) = inertia.factor * change;
        residual(i, j) -= inertia.capacity(i, j) * pace(i, j);
      });
}

void add_capacity_slopes(const StageGeometry& geometry, ConstField pace, double weight,
                         ConstField of_capacity, Field of_source) {
  for_each(
      "inertia::capacity_slopes", of_source.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        of_source(i, j, c) -= of_capacity(i, j, c) * pace(i, j) * geometry.stage_area(i, j) /
                              (weight * geometry.area(i, j));
      });
}

void add_inertia_jacobian(const StageGeometry& geometry, const Inertia& inertia,
                          ConstField derivative, double scale, Field block) {
  for_each(
      "inertia::jacobian", block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double mass = inertia.factor * scale * inertia.capacity(i, j);
        const double per_sweep = -mass * inertia.weight / geometry.stage_area(i, j);
        double own_sweep = inertia.wall_sweeps(i, j, 0);
        for_faces_of(geometry.faces, i, j, [&](int di, int dj, double sweep) {
          own_sweep += 0.5 * sweep;
          block(i, j, point(di, dj)) += 0.5 * per_sweep * sweep * derivative(i + di, j + dj);
        });
        block(i, j, point(0, 0)) += (mass + per_sweep * own_sweep) * derivative(i, j);
      });
}

void add_wall_sweeps(ConstField wall_sweeps, ConstField u, ConstField start, Field rate) {
  for_each(
      "inertia::wall_sweeps", rate.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        rate(i, j) += swept_by_walls(wall_sweeps, i, j, u(i, j), start(i, j));
      });
}

void multiply_values(ConstField x, ConstField y, Field result) {
  for_each(
      "inertia::multiply", result.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { result(i, j) = x(i, j) * y(i, j); });
}

void take_magnitudes(Field x) {
  for_each(
      "inertia::magnitudes", x.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { x(i, j) = std::fabs(x(i, j)); });
}

void divide_unless_zero(ConstField x, ConstField y, Field result) {
  for_each(
      "inertia::divide", result.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) { result(i, j) = y(i, j) != 0 ? x(i, j) / y(i, j) : 0; });
}

}  // namespace kinemesh::kernels
