#include "kernels/geometry/shift.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

/// The weights of the four nodes round a cell in Catmull and Rom's cubic. Beyond a wall the values
/// are taken to go on straight.
KOKKOS_INLINE_FUNCTION VectorOf<4> cubic_weights(const Axis& axis, int cell, double s) {
  const double r = 1 - s;
  const double before = -0.5 * s * r * r;
  const double after = -0.5 * s * s * r;
  const double low = axis.outward(cell) != 0 ? before : 0;
  const double high = axis.outward(cell + 1) != 0 ? after : 0;
  return {{before - low, r + s * r * (1 - 1.5 * s) + 2 * low - high,
           s + s * r * (1 - 1.5 * r) + 2 * high - low, after - high}};
}

/// Of value(node) round a node or a cell, along the first so many axes.
template <int Axes, int Points, int D, class Value>
KOKKOS_INLINE_FUNCTION double weighted_sum(const VectorOf<Points> (&weights)[D],
                                           const Index<D>& place, const Value& value) {
  if constexpr (Axes == 0) {
    return value(place);
  } else {
    return sum_of<Points>([&](int n) {
      return weights[Axes - 1][n] *
             weighted_sum<Axes - 1>(weights, place.moved(Axes - 1, n - 1), value);
    });
  }
}

/// Up to a cell from the node, its neighbours do, and nothing has to be gathered. `curved` is 1 for
/// their parabola, and 0 for straight lines.
template <int D>
KOKKOS_INLINE_FUNCTION double read_near(const ConstField& source, const Index<D>& node, int c,
                                        const VectorOf<D>& way, double curved) {
  VectorOf<3> weights[D];
  unrolled<D>([&](int a) {
    const double outer = curved * square(way[a]) + (1 - curved) * std::fabs(way[a]);
    weights[a] = {{0.5 * (outer - way[a]), 1 - outer, 0.5 * (outer + way[a])}};
  });
  const double here = source(node, c);
  return here + weighted_sum<D>(weights, node,
                                [&](const Index<D>& other) { return source(other, c) - here; });
}

template <int D>
KOKKOS_INLINE_FUNCTION void read_at(const ConstField& source, const Index<D>& node,
                                    const VectorOf<D>& way, Between between, const Field& result) {
  const Extent& nodes = source.extent();
  const Spot<D> spot = spot_at(nodes, position_of(node) + way);
  const VectorOf<D> laps = laps_of(nodes, position_of(node) + way);
  VectorOf<4> weights[D];
  unrolled<D>(
      [&](int a) { weights[a] = cubic_weights(nodes.axis(a), spot.cell[a], spot.offset[a]); });
  for (int c = 0; c < source.components(); ++c) {
    // As differences from the node itself, a wall's coordinate keeps its bits.
    const double here = source(node, c);
    const auto change = [&](const Index<D>& other) { return source(other, c) - here; };
    const double jumps = sum_of<D>([&](int a) {
      if (laps[a] == 0) return 0.0;
      return laps[a] * (source(node.with(a, nodes[a] - 1), c) - source(node.with(a, 0), c));
    });
    result(node, c) = here + jumps +
                      (between == Between::cubics ? weighted_sum<D>(weights, spot.cell, change)
                                                  : spot.blend(change));
  }
}

template <int D>
void read_shifted(ConstField source, ConstField shift, Triple per_shift, Between between,
                  Field result) {
  const VectorOf<D> cells = first_of<D>(per_shift);
  const double curved = between == Between::cubics ? 1 : 0;
  for_each_batch(
      "shift::apply", result.nodes(), KOKKOS_LAMBDA(const Batch& at) {
        const auto way = [&](const Index<D>& node) {
          return scaled(vector_at(shift, node), cells);
        };
        for (int c = 0; c < source.components(); ++c) {
          at.each([&](int lane) {
            const Index<D> node = index_of<D>(at.node(lane));
            result(node, c) = read_near(source, node, c, way(node), curved);
          });
        }
        for (int lane = 0; lane < at.count; ++lane) {
          const Index<D> node = index_of<D>(at.node(lane));
          if (largest_entry(way(node)) > 1) read_at(source, node, way(node), between, result);
        }
      });
}

void read_field(ConstField field, bool is_mesh, ConstField shift, double share, Between between,
                Field result) {
  const Extent& nodes = field.extent();
  const Triple cells{share * (nodes.nx() - 1), share * (nodes.ny() - 1), share * (nodes.nz() - 1)};
  const double reach =
      reach_beyond(nodes, [&] { return cells[1] * bounds(shift.slice(1)).magnitude(); });
  (field.is_solid() ? read_shifted<3>
                    : read_shifted<2>)(Window<double>::around(field, reach + 1, nodes, is_mesh),
                                       shift, cells, between, result);
}

}  // namespace

void apply_shift(ConstField mesh, ConstField shift, double share, Field result, Between between) {
  read_field(mesh, true, shift, share, between, result);
}

void carry_monitor(ConstField monitor, ConstField shift, double share, Field result) {
  read_field(monitor, false, shift, share, Between::lines, result);
}

}  // namespace kinemesh::kernels
