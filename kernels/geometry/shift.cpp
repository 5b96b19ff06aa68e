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

/// Of value(node), along the first so many axes.
template <int Axes, int D, class Value>
KOKKOS_INLINE_FUNCTION double cubic_sum(const VectorOf<4> (&weights)[D], const Index<D>& cell,
                                        const Value& value) {
  if constexpr (Axes == 0) {
    return value(cell);
  } else {
    return sum_of<4>([&](int n) {
      return weights[Axes - 1][n] *
             cubic_sum<Axes - 1>(weights, cell.moved(Axes - 1, n - 1), value);
    });
  }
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
                      (between == Between::cubics ? cubic_sum<D>(weights, spot.cell, change)
                                                  : spot.blend(change));
  }
}

template <int D>
void read_shifted(ConstField source, ConstField shift, Triple per_shift, Between between,
                  Field result) {
  const VectorOf<D> cells = first_of<D>(per_shift);
  // Over a small part of a cell the cubic is its tangent, which needs no gathering.
  const double small = between == Between::cubics ? 0.03 : 0;
  for_each_batch(
      "shift::apply", result.nodes(), KOKKOS_LAMBDA(const Batch& at) {
        const auto way = [&](const Index<D>& node) {
          return scaled(vector_at(shift, node), cells);
        };
        for (int c = 0; c < source.components(); ++c) {
          at.each([&](int lane) {
            const Index<D> node = index_of<D>(at.node(lane));
            result(node, c) = source(node, c) + dot(way(node), differences_at(source, node, c));
          });
        }
        for (int lane = 0; lane < at.count; ++lane) {
          const Index<D> node = index_of<D>(at.node(lane));
          if (dot(way(node), way(node)) > square(small))
            read_at(source, node, way(node), between, result);
        }
      });
}

}  // namespace

void apply_shift(ConstField field, ConstField shift, double share, Field result, Between between) {
  const Extent& nodes = field.extent();
  const Triple cells{share * (nodes.nx() - 1), share * (nodes.ny() - 1), share * (nodes.nz() - 1)};
  const double reach =
      reach_beyond(nodes, [&] { return cells[1] * bounds(shift.slice(1)).magnitude(); });
  (field.is_solid() ? read_shifted<3> : read_shifted<2>)(mesh_window(field, reach + 1), shift,
                                                         cells, between, result);
}

}  // namespace kinemesh::kernels
