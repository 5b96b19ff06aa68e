#include "kernels/pde/wide/flows.hpp"

#include "kernels/core/math.hpp"
#include "kernels/core/walls.hpp"
#include "kernels/geometry/formula_loops.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/pde/wide/geometry.hpp"

namespace kinemesh::kernels::wide {
namespace {

/// A face on a wall, and its place in the walls' rows.
struct WallFace {
  Index<2> face;
  int side;
  int n;
  double outward;

  KOKKOS_INLINE_FUNCTION bool lies_on_cut(int cut, int nx) const {
    return side == bottom && is_on_cut(cut - 1, nx, n);
  }
  KOKKOS_INLINE_FUNCTION bool has(WallCondition kind, const Walls& walls, int nx) const {
    return walls.conditions[side] == kind && !lies_on_cut(walls.cut, nx);
  }
};

template <class Visit>
void for_each_wall_face(const char* label, int axis, const Extent& nodes, int components,
                        const Visit& visit) {
  for_each_across(
      label, nodes, axis, components, KOKKOS_LAMBDA(Node node, int c, int outward) {
        const int far = outward > 0 ? 1 : 0;
        const Index<2> face{node[0] + (1 - axis) * (far - 1), node[1] + axis * (far - 1)};
        visit(WallFace{face, 2 * axis + far, axis == 0 ? node[1] : node[0], 1.0 * outward}, c);
      });
}

bool has_wall_of(WallCondition kind, int axis, const Walls& walls) {
  return walls.conditions[2 * axis] == kind || walls.conditions[2 * axis + 1] == kind;
}

template <class Formula>
void find_flows_by(const Formula& value, const Formula& slope, const Box& box, ConstField faces,
                   const FlowParts& parts, Field flows) {
  value.for_each_result(
      "wide::flows", box, KOKKOS_LAMBDA(const Results& at) {
        const auto stored = value.of(parts.stored, at);
        const auto across = slope.of(parts.u, at);
        const auto along = value.of(parts.along, at);
        at.batch.each([&](int lane) {
          const Index<2> face = at.place(lane);
          const double swept = faces(face, face_sweep) * stored(lane);
          const double diffused = parts.conductances(face, by_across) * across(lane) +
                                  parts.conductances(face, by_along) * along(lane);
          flows(face, flow_out) = parts.excess(face) - diffused - parts.swept_share * swept;
          flows(face, flow_swept) = swept;
        });
        if (parts.flux.components() == 0) return;
        const auto in_x = value.of(parts.flux, at, 0);
        const auto in_y = value.of(parts.flux, at, 1);
        at.batch.each([&](int lane) {
          const Index<2> face = at.place(lane);
          flows(face, flow_out) +=
              dot(vector_at(faces, face, face_normal), {in_x(lane), in_y(lane)});
        });
      });
}

}  // namespace

void find_conductances(int axis, const Box& box, ConstField faces, ConstField diffusion,
                       const Walls& walls, ConstField sites, Field conductances) {
  for_each(
      "wide::conductances", box, KOKKOS_LAMBDA(int i, int j, int) {
        const Vector normal =
            scaled(vector_at(faces, i, j, face_normal), vector_at(diffusion, i, j));
        conductances(i, j, by_across) = dot(normal, vector_at(faces, i, j, face_by_across));
        conductances(i, j, by_along) = dot(normal, vector_at(faces, i, j, face_by_along));
      });
  if (!has_wall_of(WallCondition::gradient, axis, walls)) return;
  for_each_wall_face(
      "wide::wall_conductances", axis, faces.extent(), 1, KOKKOS_LAMBDA(const WallFace& wall, int) {
        if (!wall.has(WallCondition::gradient, walls, faces.nx())) return;
        conductances(wall.face, by_across) = conductances(wall.face, by_along) = 0;
        conductances(wall.face, by_slope) =
            dot(scaled(vector_at(faces, wall.face, face_normal), vector_at(diffusion, wall.face)),
                vector_at(sites, wall.n, wall.side, 2));
      });
}

void find_flows(const FaceFormulas& formulas, const Box& box, ConstField faces,
                const FlowParts& parts, const Walls& walls, Field flows) {
  const int axis = formulas.axis;
  const LineFormula& value = formulas.value;
  const LineFormula& slope = formulas.slope;
  with_axis(axis, [&](auto a) {
    constexpr int across = a;
    with_width<2, 8, 2>(value.width, [&](auto width) {
      using Inner = Centred<across, width>;
      find_flows_by(Inner(value), Inner(slope), box, faces, parts, flows);
      constexpr int least = width_near_walls(width);
      constexpr int most = across == 0 ? results_near_walls - 1 + width / 2 : least;
      with_width<least, most, std::max(1, most - least)>(value.near_walls.ny() - 1, [&](auto read) {
        using Outer = NearWall<across, read>;
        find_flows_by(Outer(value), Outer(slope), box, faces, parts, flows);
      });
    });
  });
  if (!has_wall_of(WallCondition::gradient, axis, walls)) return;
  const ConstField conductances = parts.conductances;
  for_each_wall_face(
      "wide::wall_flows", axis, faces.extent(), 1, KOKKOS_LAMBDA(const WallFace& wall, int) {
        if (wall.has(WallCondition::gradient, walls, faces.nx()))
          flows(wall.face, flow_out) -=
              conductances(wall.face, by_slope) * walls.data(wall.n, wall.side);
      });
}

void add_normal_flux(const Box& box, ConstField faces, ConstField flux, ConstField excess,
                     Field result) {
  for_each(
      "wide::normal_flux", box, KOKKOS_LAMBDA(int i, int j, int) {
        result(i, j) =
            excess(i, j) + dot(vector_at(faces, i, j, face_normal), vector_at(flux, i, j));
      });
}

void gather_wall_sites(int axis, ConstField places, ConstField faces, Field sites) {
  for_each_wall_face(
      "wide::wall_sites", axis, faces.extent(), 1, KOKKOS_LAMBDA(const WallFace& wall, int) {
        const Vector normal = vector_at(faces, wall.face, face_by_across);
        store(sites, wall.n, wall.side, vector_at(places, wall.face));
        store(sites, wall.n, wall.side, (wall.outward / std::sqrt(dot(normal, normal))) * normal,
              2);
      });
}

void gather_on_walls(int axis, ConstField on_faces, Field rows) {
  for_each_wall_face(
      "wide::gather_on_walls", axis, on_faces.extent(), on_faces.components(),
      KOKKOS_LAMBDA(const WallFace& wall, int c) {
        rows(wall.n, wall.side, c) = on_faces(wall.face, c);
      });
}

void gather_wall_values(int axis, ConstField at_nodes, Field rows) {
  for_each_across(
      "wide::wall_values", at_nodes.extent(), axis, at_nodes.components(),
      KOKKOS_LAMBDA(Node node, int c, int outward) {
        rows(axis == 0 ? node[1] : node[0], 2 * axis + (outward + 1) / 2, c) = at_nodes(node, c);
      });
}

void impose_slopes(int axis, SideSet sides, int cut, ConstField sites, ConstField slopes,
                   Field gradient) {
  if ((sides >> 2 * axis & 3U) == 0) return;
  for_each_wall_face(
      "wide::impose_slopes", axis, gradient.extent(), 1, KOKKOS_LAMBDA(const WallFace& wall, int) {
        if ((sides >> wall.side & 1U) == 0 || wall.lies_on_cut(cut, gradient.nx())) return;
        const Vector normal = vector_at(sites, wall.n, wall.side, 2);
        const Vector found = vector_at(gradient, wall.face);
        store(gradient, wall.face,
              found + (slopes(wall.n, wall.side) - dot(found, normal)) * normal);
      });
}

void close_flows(int axis, const Walls& walls, ConstField sites, ConstField faces,
                 double swept_share, Field flows) {
  if (has_wall_of(WallCondition::flux, axis, walls)) {
    for_each_wall_face(
        "wide::close_flows", axis, flows.extent(), 1, KOKKOS_LAMBDA(const WallFace& wall, int) {
          if (!wall.has(WallCondition::flux, walls, flows.nx())) return;
          // A prescribed flux is that through the wall as it moves.
          if (walls.moves[wall.side]) flows(wall.face, flow_swept) = 0;
          const double size =
              dot(vector_at(sites, wall.n, wall.side, 2), vector_at(faces, wall.face, face_normal));
          flows(wall.face, flow_out) =
              size * walls.data(wall.n, wall.side) - swept_share * flows(wall.face, flow_swept);
        });
  }
  if (axis == 0 || walls.cut == 0) return;
  for_each(
      "wide::join_flows", Box({0, walls.cut - 1}, {-1, 0}), KOKKOS_LAMBDA(int i, int j, int) {
        const int partner = flows.nx() - 1 - i;
        const double mean = 0.5 * (flows(i, j, flow_out) - flows(partner, j, flow_out));
        flows(i, j, flow_out) = mean;
        flows(partner, j, flow_out) = -mean;
      });
}

void balance(const Balance& parts, Field inertia, Field residual) {
  for_each(
      "wide::balance", residual.nodes(),
      KOKKOS_LAMBDA(int i, int j, int) {
        const double start = parts.start(i, j);
        const double swept =
            parts.swept[0](i, j) + parts.swept[1](i, j) - start * parts.growth(i, j);
        const double change =
            (parts.stored(i, j) - start) - parts.carried(i, j) / parts.held_volumes(i, j);
        inertia(i, j) = parts.weight * swept - parts.volumes(i, j) * change;
      },
      KOKKOS_LAMBDA(int i, int j, int) {
        const double rate = parts.volumes(i, j) * parts.source(i, j) -
                            (parts.outflows[0](i, j) + parts.outflows[1](i, j));
        residual(i, j) = parts.factor / parts.held_volumes(i, j) *
                         (parts.weight * rate + parts.capacity(i, j) * inertia(i, j));
      });
}

void add_product(double factor, ConstField x, ConstField y, ConstField volumes, Field residual) {
  for_each(
      "wide::add_product", residual.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        residual(i, j) += factor * x(i, j) * y(i, j) / volumes(i, j);
      });
}

}  // namespace kinemesh::kernels::wide
