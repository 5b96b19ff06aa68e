#include "kernels/geometry/transfer.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/geometry/patch.hpp"
#include "kernels/geometry/sample_axis.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

/// Newton's method on the piecewise multilinear map, a cell at a time, from a position in index
/// space.
template <int D>
KOKKOS_INLINE_FUNCTION Spot<D> locate(const ConstField& mesh, VectorOf<D> point,
                                      VectorOf<D> position, double tolerance) {
  const Extent& nodes = mesh.extent();
  Spot<D> spot = spot_at(nodes, position);
  const VectorOf<D> widths = vector_of<D>([&](int axis) {
    if (!nodes.axis(axis).wraps()) return 0.0;
    const Index<D> start = spot.cell.moved(axis, -spot.cell[axis]);
    return mesh(start.moved(axis, nodes[axis] - 1), axis) - mesh(start, axis);
  });
  point = point - scaled(laps_of(nodes, position), widths);
  for (int steps = nodes.nx() + nodes.ny() + nodes.nz() + 8; steps > 0; --steps) {
    const VectorOf<D> step = spot.geometry(mesh).components_of(point - spot.vector(mesh));
    const double length = largest_entry(step);
    position = position_of(spot.cell) + spot.offset + (length > 1 ? 1 / length : 1.0) * step;
    spot = spot_at(nodes, position);
    point = point - scaled(laps_of(nodes, position), widths);
    if (length < tolerance) break;
  }
  return spot;
}

template <int D>
KOKKOS_INLINE_FUNCTION void read_patch(const ConstField& mesh, const ConstField& values,
                                       const Spot<D>& spot, int points, const ConstField& moved,
                                       const Index<D>& node, const Field& result) {
  Patch<D> patch(mesh.extent(), spot, points);
  patch.move_to(mesh, vector_at(moved, node));
  for (int c = 0; c < values.components(); ++c) result(node, c) = patch.value(values, c);
}

/// A node that has walked to the end of a window gets NaN.
template <int D, bool IsWide>
void interpolate_to(ConstField mesh, ConstField values, ConstField moved, Field result,
                    double tolerance, int points) {
  VectorOf<D> refinement{};
  for (int axis = 0; axis < D; ++axis)
    refinement[axis] = (mesh.extent()[axis] - 1.0) / (moved.extent()[axis] - 1);
  for_each_index<D>(
      "transfer::interpolate", moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const Spot<D> spot =
            locate(mesh, vector_at(moved, node), scaled(position_of(node), refinement), tolerance);
        const Axis& rows = mesh.extent().axis(1);
        bool is_cut_short = false;
        for (int aside = 1 - points / 2; D > 1 && aside < points / 2; ++aside)
          is_cut_short = is_cut_short || is_at_end(rows, spot.cell[1 % D] + aside);
        if (IsWide && !is_cut_short)
          return read_patch(mesh, values, spot, points, moved, node, result);
        for (int c = 0; c < values.components(); ++c) result(node, c) = spot.value(values, c);
        if (is_cut_short) result(node) = NAN;
      });
}

template <int A>
void apply_band(const Band& band, ConstField source, Field result) {
  for_each_batch(
      "transfer::band", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        const auto entry = [&](const Node& node, int n) {
          return source(node.with(A, band.index(node[A], n)), at.c);
        };
        double base[batch_width];
        double change[batch_width];
        at.each([&](int lane) {
          base[lane] = entry(at.node(lane), 0);
          change[lane] = 0;
        });
        for (int n = 1; n < band.weight.ny(); ++n) {
          at.each([&](int lane) {
            const Node node = at.node(lane);
            change[lane] += band.weight(node[A], n) * (entry(node, n) - base[lane]);
          });
        }
        at.each([&](int lane) { result(at.node(lane), at.c) = base[lane] + change[lane]; });
      });
}

/// Refining a mesh needs only two rows, and so no loop over the band.
template <int A>
void apply_two_rows(const Band& band, ConstField source, Field result) {
  for_each_batch(
      "transfer::two_rows", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        const int place = at.node(0)[A];
        const Node first = at.node(0).with(A, band.index(place, 0));
        const Node second = first.with(A, band.index(place, 1));
        const double weight = band.weight(place, 1);
        at.each([&](int lane) {
          const double base = source(first.moved(0, lane), at.c);
          result(at.node(lane), at.c) =
              base + weight * (source(second.moved(0, lane), at.c) - base);
        });
      });
}

template <int D>
void sample_box(ConstField samples, SampleAxes axes, Triple lower, Triple upper, ConstField points,
                Field result) {
  Extent grid = samples.extent();
  VectorOf<D> periods{};
  VectorOf<D> density{};
  for (int axis = 0; axis < D; ++axis) {
    const double width = upper.at(axis) - lower.at(axis);
    periods[axis] = result.periodic(axis) ? width : 0;
    density[axis] = (grid[axis] - 1) / width;
    grid = grid.with_seam(axis, result.periodic(axis) && axes.along[axis].nx() == 0);
  }
  const VectorOf<D> origin = first_of<D>(lower);
  for_each_index<D>(
      "transfer::sample", result.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const VectorOf<D> position = vector_of<D>([&](int axis) {
          const double coordinate = points(node, axis);
          const ConstField& row = axes.along[axis];
          if (row.nx() == 0) return (coordinate - origin[axis]) * density[axis];
          const SamplePlace place =
              place_among([&](int n) { return row(n, 0); }, row.nx(), periods[axis], coordinate);
          return place.cell + place.offset;
        });
        result(node) = spot_at(grid, position).value(samples);
      });
}

template <int D>
void place_points(ConstField mesh, Triple offset, Field points) {
  const VectorOf<D> within = first_of<D>(offset);
  for_each_index<D>(
      "transfer::points_in_cells", mesh.nodes(), KOKKOS_LAMBDA(Index<D> cell) {
        store(points, cell, Spot<D>{cell, within}.vector(mesh));
      });
}

template <int D>
double sum_errors(ConstField mesh, ConstField u, Triple offset, ConstField exact) {
  const VectorOf<D> within = first_of<D>(offset);
  return reduce_indices<D, Sum>(
      "transfer::squared_error_in_cells", mesh.cells(), KOKKOS_LAMBDA(Index<D> cell) {
        const Spot<D> spot{cell, within};
        return spot.geometry(mesh).jacobian() * square(spot.value(u) - exact(cell));
      })[0];
}

}  // namespace

void apply_along(int axis, const Band& band, ConstField source, Field result) {
  if (axis > 0 && band.weight.ny() == 2)
    return (axis == 1 ? apply_two_rows<1> : apply_two_rows<2>)(band, source, result);
  std::array{apply_band<0>, apply_band<1>, apply_band<2>}.at(axis)(band, source, result);
}

void sample(ConstField samples, SampleAxes axes, Triple lower, Triple upper, ConstField points,
            Field result) {
  by_dimension(result, sample_box<1>, sample_box<2>, sample_box<3>)(samples, axes, lower, upper,
                                                                    points, result);
}

void interpolate(ConstField mesh, ConstField values, ConstField moved, Field result,
                 double tolerance, int points) {
  const auto attempt = points > 2
                           ? (mesh.ny() == 1 ? interpolate_to<1, true> : interpolate_to<2, true>)
                           : by_dimension(mesh, interpolate_to<1, false>, interpolate_to<2, false>,
                                          interpolate_to<3, false>);
  const auto within = [&](double reach) {
    // All ranks must fetch them in one order.
    const auto near_mesh = Window<double>::around(mesh, reach, moved.extent(), true);
    attempt(near_mesh, Window<double>::around(values, reach, moved.extent(), false), moved, result,
            tolerance, points);
  };
  widen_windows(mesh.extent(), std::cref(within),
                [&] { return !std::isnan(bounds(result.slice(0)).highest); });
}

void points_in_cells(ConstField mesh, Triple offset, Field points) {
  by_dimension(mesh, place_points<1>, place_points<2>, place_points<3>)(mesh, offset, points);
}

double squared_error_in_cells(ConstField mesh, ConstField u, Triple offset, ConstField exact) {
  return by_dimension(mesh, sum_errors<1>, sum_errors<2>, sum_errors<3>)(mesh, u, offset, exact);
}

}  // namespace kinemesh::kernels
