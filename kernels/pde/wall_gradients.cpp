#include "kernels/pde/wall_gradients.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/pde/gradient_flux.hpp"
#include "kernels/pde/revolution.hpp"
#include "kernels/pde/wall_faces.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION bool has(SideSet sides, int side) { return (sides >> side & 1U) != 0; }

/// A wall node's row of the Jacobian, as it is put together.
struct WallRow {
  Outward out;
  double block[stencil_points] = {};
  double bend[2] = {};

  /// Adds the derivatives of dot(weights, gradient). The ghosts halve a difference across a wall.
  KOKKOS_INLINE_FUNCTION void add_gradient(Vector weights, const Geometry<2>& local,
                                           bool by_ghosts) {
    for (int axis = 0; axis < 2; ++axis) {
      const double weight = dot(weights, local.gradient({1.0 - axis, 1.0 * axis}));
      const int outward = axis == 0 ? out.i : out.j;
      const auto at = [&](int steps) -> double& {
        return block[point(steps * (1 - axis), steps * axis)];
      };
      const double share = outward == 0 ? 0.5 : outward * (by_ghosts ? 0.5 : 1);
      at(outward == 0 ? 1 : 0) += share * weight;
      at(outward == 0 ? -1 : -outward) -= share * weight;
      if (!by_ghosts) bend[axis] += 0.5 * outward * weight;
    }
  }
};

/// The derivatives of the outflow through a wall face by the unknown's gradient.
KOKKOS_INLINE_FUNCTION Vector response_to_gradient(const StageGeometry& geometry,
                                                   const Walls& walls,
                                                   const WallDependence& dependence, int i, int j,
                                                   Side side, int n) {
  const Vector normal = wall_normal(geometry_at(geometry.mesh, i, j), side);
  Vector response{0, 0};
  if (dependence.flux.components() > 0 && walls.conditions[side] != WallCondition::flux) {
    response = wall_weight(walls, geometry.mesh, i, j, side) *
               Vector{dot(vector_at(dependence.flux, n, side, 2), normal),
                      dot(vector_at(dependence.flux, n, side, 4), normal)};
  }
  if (dependence.by_hessian.components() == 0) return response;
  return response - (geometry.area(i, j) / geometry.plane_area(i, j)) *
                        through_hessian(tensor_at(dependence.by_hessian, i, j), normal);
}

/// The same by its value.
KOKKOS_INLINE_FUNCTION double response_to_value(const StageGeometry& geometry, const Walls& walls,
                                                const ConstField& terms,
                                                const WallDependence& dependence, int i, int j,
                                                Side side, int n) {
  const Vector normal = wall_normal(geometry_at(geometry.mesh, i, j), side);
  const double length = std::sqrt(dot(normal, normal));
  const WallCondition kind = walls.conditions[side];
  const double datum = dependence.datum.components() > 0 ? dependence.datum(n, side) : 0;
  double response = kind == WallCondition::flux ? datum * length : 0;
  if (kind == WallCondition::gradient)
    response -=
        datum * dot(vector_at(terms, i, j, term_diffusion), scaled(normal, normal)) / length;
  if (kind != WallCondition::flux && dependence.flux.components() > 0)
    response += dot(vector_at(dependence.flux, n, side), normal);
  return wall_weight(walls, geometry.mesh, i, j, side) * response;
}

}  // namespace

void gather_wall_sites(ConstField mesh, ConstField fields, Field sites, Field values,
                       Field gradients) {
  for_each(
      "wall_gradients::gather", values.values(), KOKKOS_LAMBDA(int n, int side, int c) {
        const Index<2> node = node_on_wall(mesh.extent(), side, n);
        const Geometry<2> local = extrapolated_geometry(mesh, node);
        values(n, side, c) = fields(node, c);
        store(gradients, n, side, local.gradient(extrapolated_differences(fields, node, c)), 2 * c);
        if (c > 0) return;
        const Vector normal = wall_normal(local, side);
        store(sites, n, side, vector_at(mesh, node));
        store(sites, n, side, (1 / std::sqrt(dot(normal, normal))) * normal, 2);
      });
}

void impose_wall_slopes(SideSet sides, ConstField sites, ConstField slopes, Field gradients) {
  for_each(
      "wall_gradients::impose_slopes", gradients.nodes(), KOKKOS_LAMBDA(int n, int side, int) {
        if (!has(sides, side)) return;
        const Vector normal = vector_at(sites, n, side, 2);
        const Vector found = vector_at(gradients, n, side);
        store(gradients, n, side, found + (slopes(n, side) - dot(found, normal)) * normal);
      });
}

void copy_on_sides(SideSet sides, ConstField source, Field result) {
  for_each(
      "wall_gradients::copy", result.nodes(), KOKKOS_LAMBDA(int n, int side, int) {
        if (has(sides, side)) result(n, side) = source(n, side);
      });
}

void add_wall_hessian(const StageGeometry& geometry, const Walls& walls, ConstField gradients,
                      Field result) {
  for_each_on_walls(
      "wall_gradients::hessian", result.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        const Geometry<2> local = geometry_at(geometry.mesh, i, j);
        for_walls_at(walls, result.extent(), i, j, [&](Side side, int n) {
          const Tensor share =
              hessian_share((1 / geometry.plane_area(i, j)) * wall_normal(local, side),
                            vector_at(gradients, n, side));
          result(i, j, 0) += share.xx;
          result(i, j, 1) += share.xy;
          result(i, j, 2) += share.yy;
        });
      });
}

void add_wall_gradient_flux(const StageGeometry& geometry, const StageEquation& equation,
                            const Walls& walls, ConstField flux, Field residual) {
  const double weight = equation.weight / equation.scale;
  for_each_on_walls(
      "wall_gradients::residual", residual.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        const Geometry<2> local = geometry_at(geometry.mesh, i, j);
        for_walls_at(walls, residual.extent(), i, j, [&](Side side, int n) {
          if (walls.conditions[side] == WallCondition::flux) return;
          residual(i, j) -= weight / geometry.stage_area(i, j) *
                            wall_weight(walls, geometry.mesh, i, j, side) *
                            dot(vector_at(flux, n, side), wall_normal(local, side));
        });
      });
}

void add_wall_dependence(const StageGeometry& geometry, const StageEquation& equation,
                         const Walls& walls, const WallDependence& dependence, Field block,
                         Field bends, Field by_slope) {
  const ConstField terms = equation.terms;
  const double units = dependence.scale / equation.scale;
  const double weight = equation.weight * units;
  for_each_on_walls(
      "wall_gradients::jacobian", block.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward out) {
        const Extent& nodes = block.extent();
        const int values = prescribed_at(walls, block, i, j).count;
        const double factor = weight / geometry.stage_area(i, j);
        const Geometry<2> local = extrapolated_geometry(geometry.mesh, Index<2>{i, j});
        WallRow row{out};
        for_walls_at(walls, nodes, i, j, [&](Side side, int n) {
          by_slope(n, side) = 0;
          if (values > 0) {
            if (dependence.datum.components() > 0 && sets_value(walls, nodes, side, n))
              row.block[point(0, 0)] -= units * dependence.datum(n, side) / values;
            return;
          }
          row.block[point(0, 0)] +=
              factor * response_to_value(geometry, walls, terms, dependence, i, j, side, n);
          Vector response =
              factor * response_to_gradient(geometry, walls, dependence, i, j, side, n);
          if (has(dependence.given_slopes, side)) {
            const Vector normal = vector_at(dependence.sites, n, side, 2);
            by_slope(n, side) = dot(response, normal);
            response = response - by_slope(n, side) * normal;
          }
          row.add_gradient(response, local, false);
        });
        if (values == 0 && dependence.by_gradient.components() > 0) {
          // stage_jacobian() has taken the source's gradient for that which the ghosts give.
          const Vector drift =
              (factor * geometry.area(i, j)) * vector_at(dependence.by_gradient, i, j);
          row.add_gradient(drift, geometry_at(geometry.mesh, i, j), true);
          row.add_gradient(-1.0 * drift, local, false);
        }
        for (int p = 0; p < stencil_points; ++p) block(i, j, p) += row.block[p];
        if (out.i != 0) bends(j, out.i < 0 ? left : right) = row.bend[0];
        if (out.j != 0) bends(i, out.j < 0 ? bottom : top) = row.bend[1];
      });
}

void add_wall_products(const Walls& walls, double factor, ConstField a, ConstField b,
                       Field centre) {
  for_each_on_walls(
      "wall_gradients::products", centre.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        for_walls_at(walls, centre.extent(), i, j,
                     [&](Side side, int n) { centre(i, j) += factor * a(n, side) * b(n, side); });
      });
}

void add_bends(ConstField bends, ConstField x, Field product) {
  for_each_on_walls(
      "wall_gradients::bends", product.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward out) {
        const auto bend = [&](int di, int dj) {
          return x(i, j) - 2 * x(i - di, j - dj) + x(i - 2 * di, j - 2 * dj);
        };
        if (out.i != 0) product(i, j) += bends(j, out.i < 0 ? left : right) * bend(out.i, 0);
        if (out.j != 0) product(i, j) += bends(i, out.j < 0 ? bottom : top) * bend(0, out.j);
      });
}

void measure_wall_sweeps(const StageGeometry& geometry, const Walls& walls, Field sweeps) {
  for_each_on_walls(
      "wall_gradients::sweeps", sweeps.extent(), 1, KOKKOS_LAMBDA(int i, int j, int, Outward) {
        sweeps(i, j, 0) = sweeps(i, j, 1) = 0;
        for_walls_at(walls, sweeps.extent(), i, j, [&](Side side, int /*n*/) {
          if (!walls.moves[side]) return;
          const auto at = [&](const ConstField& field, int end) {
            return along_wall_face(field, i, j, side, end);
          };
          const ConstField& mesh = geometry.mesh;
          const ConstField& velocity = geometry.velocity;
          const Vector node = vector_at(mesh, i, j);
          // In a plane, a node has half of each edge beside it.
          const double sweep = walls.is_round
                                   ? revolved_sweep({at(mesh, -1), at(velocity, -1)},
                                                    {at(mesh, 1), at(velocity, 1)}, geometry.step)
                                   : cross(at(velocity, -1), node - at(mesh, -1)) +
                                         cross(at(velocity, 1), at(mesh, 1) - node);
          sweeps(i, j, walls.conditions[side] == WallCondition::flux ? 1 : 0) +=
              side == right || side == bottom ? sweep : -sweep;
        });
      });
}

}  // namespace kinemesh::kernels
