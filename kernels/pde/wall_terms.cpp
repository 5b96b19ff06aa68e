#include "kernels/pde/wall_terms.hpp"

#include "kernels/halo/cut.hpp"
#include "kernels/pde/wall_faces.hpp"

namespace kinemesh::kernels {
namespace {

/// The outflow through a node's wall faces, beyond that of its own F. It is linear in the terms,
/// so the slopes give its derivative once the prescribed flux is left out with `known` = 0.
KOKKOS_INLINE_FUNCTION double wall_outflow(const ConstField& mesh, const Walls& walls,
                                           const ConstField& terms, double known, int i, int j) {
  const Geometry<2> local = geometry_at(mesh, i, j);
  double outflow = 0;
  for_walls_at(walls, mesh.extent(), i, j, [&](Side side, int n) {
    const double datum = walls.data(n, side);
    const double weight = wall_weight(walls, mesh, i, j, side);
    const Vector normal = wall_normal(local, side);
    const double length = std::sqrt(dot(normal, normal));
    if (walls.conditions[side] == WallCondition::flux) {
      outflow += weight * (known * datum * length - dot(vector_at(terms, i, j, term_flux), normal));
    } else if (walls.conditions[side] == WallCondition::gradient) {
      const Vector squares{square(normal.x), square(normal.y)};
      outflow -= weight * datum * dot(vector_at(terms, i, j, term_diffusion), squares) / length;
    }
  });
  return outflow;
}

}  // namespace

void gather_wall_nodes(ConstField from, ConstField to, double share, Field nodes) {
  for_each(
      "wall_terms::gather_nodes", nodes.values(), KOKKOS_LAMBDA(int n, int side, int c) {
        const Index<2> node = node_on_wall(from.extent(), side, n);
        nodes(n, side, c) = from(node, c) + share * (to(node, c) - from(node, c));
      });
}

void add_wall_residual(const StageGeometry& geometry, const StageEquation& equation,
                       const Walls& walls, Field residual) {
  for_each_on_walls(
      "wall_terms::residual", residual.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        const Prescribed values = prescribed_at(walls, residual, i, j);
        if (values.count > 0) {
          residual(i, j) = (values.sum / values.count - equation.u(i, j)) / equation.scale;
          return;
        }
        residual(i, j) -= equation.weight / (equation.scale * geometry.stage_area(i, j)) *
                          wall_outflow(geometry.mesh, walls, equation.terms, 1, i, j);
      });
}

void add_wall_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                       const Dependence& dependence, const Walls& walls, Field block) {
  const double weight = equation.weight * dependence.scale / equation.scale;
  for_each_on_walls(
      "wall_terms::jacobian", block.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward out) {
        if (prescribed_at(walls, block, i, j).count > 0) {
          for (int p = 0; p < stencil_points; ++p) block(i, j, p) = 0;
          block(i, j, point(0, 0)) = dependence.is_own ? 1 : 0;
          return;
        }
        const auto move = [&](int ghost, int node) {
          block(i, j, node) += block(i, j, ghost);
          block(i, j, ghost) = 0;
        };
        for (int d = -1; d <= 1 && out.i != 0; ++d) move(point(out.i, d), point(0, d));
        for (int d = -1; d <= 1 && out.j != 0; ++d) move(point(d, out.j), point(d, 0));
        block(i, j, point(0, 0)) += weight / geometry.stage_area(i, j) *
                                    wall_outflow(geometry.mesh, walls, dependence.slopes, 0, i, j);
      });
}

void share_rows_on_cut(const StageGeometry& geometry, const Walls& walls, Field rows) {
  if (walls.cut == 0) return;
  for_each(
      "wall_terms::share_rows_on_cut", Box({0, 2 * walls.cut}, {0, 1}).times(rows.components()),
      KOKKOS_LAMBDA(int n, int, int c) {
        const int i = n < walls.cut ? n : rows.nx() - 1 - (n - walls.cut);
        const int partner = rows.nx() - 1 - i;
        const bool is_set = prescribed_at(walls, rows, i, 0).count > 0;
        const bool partner_is_set = prescribed_at(walls, rows, partner, 0).count > 0;
        const double area = geometry.stage_area(i, 0);
        const double by_area = area / (area + geometry.stage_area(partner, 0));
        rows(i, 0, c) *= is_set == partner_is_set ? by_area : (is_set ? 1 : 0);
      });
}

void add_wall_rate(ConstField mesh, ConstField terms, const Walls& walls, Field rate) {
  for_each_on_walls(
      "wall_terms::rate", rate.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        rate(i, j) -= wall_outflow(mesh, walls, terms, 1, i, j);
      });
}

void add_wall_transport(ConstField mesh, ConstField flux, const Walls& walls, Field rate) {
  for_each_on_walls(
      "wall_terms::transport", rate.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        const Geometry<2> local = geometry_at(mesh, i, j);
        for_walls_at(walls, mesh.extent(), i, j, [&](Side side, int /*n*/) {
          if (walls.conditions[side] != WallCondition::flux)
            rate(i, j) -= wall_weight(walls, mesh, i, j, side) *
                          dot(vector_at(flux, i, j), wall_normal(local, side));
        });
      });
}

void impose_prescribed(const Walls& walls, Field field, double factor) {
  for_each_on_walls(
      "wall_terms::impose_prescribed", field.extent(), 1,
      KOKKOS_LAMBDA(int i, int j, int, Outward) {
        const Prescribed values = prescribed_at(walls, field, i, j);
        if (values.count > 0) field(i, j) = factor * values.sum / values.count;
      });
}

}  // namespace kinemesh::kernels
