#include "kernels/halo/halo.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh::kernels {

void fill_wall_ghosts(Field field, Ghosts rule) {
  if (field.periodic(0) && field.periodic(1)) return;
  const int reach = rule == Ghosts::copy ? 1 : 2;
  const Extent nodes = field.extent();
  if (nodes.held_rows() == 0) return;
  Box rim = field.values();
  rim = {-1, nodes.nx + 1, rim.j0 - 1, rim.j1 + 1, rim.components, rim.layers, rim.layer_rows};
  for_each_on_rim(
      "ghosts::fill", rim, KOKKOS_LAMBDA(int i, int row, int c) {
        const int di = reach * outward(i + 1, nodes.nx + 2);
        const int dj = reach * outward(row - nodes.row(0, nodes.layer_of(row)) + 1, nodes.ny + 2);
        if (di != 0 || dj != 0) field(i, row, c) = field(i - di, row - dj, c);
      });
  if (!field.is_solid()) return;
  Box ends = field.values().grown(1);
  ends.layers = 2;
  ends.layer_rows *= nodes.nz + 1;
  for_each(
      "ghosts::fill_layers", ends, KOKKOS_LAMBDA(int i, int row, int c) {
        field(i, row, c) = field(i, row + nodes.row(0, row < -1 ? reach : -reach), c);
      });
}

/// The first component grows by `jump` across the seam.
void join_along_i(double jump, Field field) {
  if (!field.periodic(0)) return;
  const int last = field.nx() - 1;
  Box column = field.values().grown(1);
  column.i0 = 0;
  column.i1 = 1;
  for_each(
      "ghosts::join_i", column, KOKKOS_LAMBDA(int, int j, int c) {
        const double gain = c == 0 ? jump : 0;
        field(-1, j, c) = field(last - 1, j, c) - gain;
        field(last, j, c) = field(0, j, c) + gain;
        field(last + 1, j, c) = field(1, j, c) + gain;
      });
}

void add_to_rows(double gain, Span rows, Field y) {
  for_each(
      "ghosts::add_period", Box{-1, y.nx() + 1, rows.first, rows.end},
      KOKKOS_LAMBDA(int i, int j, int) { y(i, j) += gain; });
}

/// The second component does.
void join_along_j(double jump, Field field) {
  const Extent nodes = field.extent();
  const int last = nodes.ny - 1;
  if (nodes.is_divided()) {
    join_blocks(field);
    if (jump == 0 || !nodes.periodic_j) return;
    if (nodes.holds(bottom)) add_to_rows(-jump, {-1, 0}, field.slice(1));
    if (nodes.holds(top)) add_to_rows(jump, {last, last + 2}, field.slice(1));
  } else if (nodes.periodic_j) {
    for_each(
        "ghosts::join_j", Box{-1, nodes.nx + 1, 0, 1, field.components()},
        KOKKOS_LAMBDA(int i, int, int c) {
          const double gain = c == 1 ? jump : 0;
          field(i, -1, c) = field(i, last - 1, c) - gain;
          field(i, last, c) = field(i, 0, c) + gain;
          field(i, last + 1, c) = field(i, 1, c) + gain;
        });
  }
}

void join_seams(Field field) {
  join_along_i(0, field);
  join_along_j(0, field);
}

void fill_ghosts(Field field, Ghosts rule) {
  fill_wall_ghosts(field, rule);
  join_seams(field);
}

void fill_mesh_ghosts(Field mesh, Vector widths) {
  fill_wall_ghosts(mesh, Ghosts::copy);
  join_along_i(widths.x, mesh);
  join_along_j(widths.y, mesh);
}

}  // namespace kinemesh::kernels
