#include "kernels/geometry/transfer.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/cell.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/geometry/sample_axis.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {
namespace {

/// Newton's method on the piecewise multilinear map, a cell at a time, from a position in index
/// space.
template <int D>
KOKKOS_INLINE_FUNCTION Spot<D> locate(const ConstField& mesh, Values<D> point, Values<D> position,
                                      double tolerance) {
  const Extent nodes = mesh.extent();
  Spot<D> spot = spot_at(nodes, position);
  const Values<D> widths = values_of<D>([&](int axis) {
    if (!nodes.wraps(axis)) return 0.0;
    const Index<D> start = spot.cell.moved(axis, -spot.cell[axis]);
    return at(mesh, start.moved(axis, nodes[axis] - 1), axis) - at(mesh, start, axis);
  });
  point = point - scaled(laps_of(nodes, position), widths);
  for (int steps = nodes.nx + nodes.ny + nodes.nz + 8; steps > 0; --steps) {
    const Values<D> step = spot.basis(mesh).components_of(point - spot.vector(mesh));
    const double length = largest_entry(step);
    position = spot.cell.position() + spot.offset + (length > 1 ? 1 / length : 1.0) * step;
    spot = spot_at(nodes, position);
    point = point - scaled(laps_of(nodes, position), widths);
    if (length < tolerance) break;
  }
  return spot;
}

/// Whether a walk may have been cut short by the end of a window.
KOKKOS_INLINE_FUNCTION bool is_at_end(Extent window, int row) {
  const bool goes_on = window.is_divided() && window.periodic_j;
  return (row == window.begin(1) && (window.rows_below > 0 || goes_on)) ||
         (row == window.end(1) - 2 && (window.rows_above > 0 || goes_on));
}

/// A node that has walked that far gets NaN.
template <int D>
void interpolate_to(ConstField mesh, ConstField values, ConstField moved, Field result,
                    double tolerance) {
  Values<D> refinement{};
  for (int axis = 0; axis < D; ++axis)
    refinement[axis] = (mesh.extent()[axis] - 1.0) / (moved.extent()[axis] - 1);
  for_each_index<D>(
      "transfer::interpolate", moved.extent(), moved.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const Spot<D> spot =
            locate(mesh, vector_at(moved, node), scaled(node.position(), refinement), tolerance);
        for (int c = 0; c < values.components(); ++c) at(result, node, c) = spot.value(values, c);
        if (is_at_end(mesh.extent(), spot.cell[1])) at(result, node) = NAN;
      });
}

/// The rows of the source that a row of the result draws on, along j or k.
struct Rows {
  int place;  ///< of the result along the axis
  int first;
  int step;

  KOKKOS_INLINE_FUNCTION static Rows of(int axis, Extent source, Extent result, int row) {
    const int k = result.layer_of(row);
    const int j = row - result.row(0, k);
    return axis == 1 ? Rows{j, source.row(0, k), 1} : Rows{k, j, source.layer_rows()};
  }
  KOKKOS_INLINE_FUNCTION int entry(const Band& band, int n) const {
    return first + step * band.index(place, n);
  }
};

void apply_along_i(const Band& band, ConstField source, Field result) {
  for_each_batch(
      "transfer::along_i", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        double base[batch_width];
        double change[batch_width];
        at.each([&](int lane) {
          base[lane] = source(band.index(at.i + lane, 0), at.j, at.c);
          change[lane] = 0;
        });
        for (int k = 1; k < band.weight.ny(); ++k) {
          at.each([&](int lane) {
            const int i = at.i + lane;
            change[lane] += band.weight(i, k) * (source(band.index(i, k), at.j, at.c) - base[lane]);
          });
        }
        at.each([&](int lane) { result(at.i + lane, at.j, at.c) = base[lane] + change[lane]; });
      });
}

/// Refining a mesh needs only two rows, and so no loop over the band.
void apply_two_rows(int axis, const Band& band, ConstField source, Field result) {
  for_each_batch(
      "transfer::two_rows", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        const Rows rows = Rows::of(axis, source.extent(), result.extent(), at.j);
        const int first = rows.entry(band, 0);
        const int second = rows.entry(band, 1);
        const double weight = band.weight(rows.place, 1);
        at.each([&](int lane) {
          const double base = source(at.i + lane, first, at.c);
          result(at.i + lane, at.j, at.c) =
              base + weight * (source(at.i + lane, second, at.c) - base);
        });
      });
}

void apply_across_rows(int axis, const Band& band, ConstField source, Field result) {
  for_each_batch(
      "transfer::across_rows", result.values(), KOKKOS_LAMBDA(const Batch& at) {
        const Rows rows = Rows::of(axis, source.extent(), result.extent(), at.j);
        const int first = rows.entry(band, 0);
        double change[batch_width];
        at.each([&](int lane) { change[lane] = 0; });
        for (int k = 1; k < band.weight.ny(); ++k) {
          const double weight = band.weight(rows.place, k);
          const int row = rows.entry(band, k);
          at.each([&](int lane) {
            const int i = at.i + lane;
            change[lane] += weight * (source(i, row, at.c) - source(i, first, at.c));
          });
        }
        at.each([&](int lane) {
          result(at.i + lane, at.j, at.c) = source(at.i + lane, first, at.c) + change[lane];
        });
      });
}

template <int D>
void sample_box(ConstField samples, SampleAxes axes, Triple lower, Triple upper, ConstField points,
                Field result) {
  Extent grid = samples.extent();
  Values<D> periods{};
  Values<D> density{};
  for (int axis = 0; axis < D; ++axis) {
    const double width = upper.at(axis) - lower.at(axis);
    periods[axis] = result.periodic(axis) ? width : 0;
    density[axis] = (grid[axis] - 1) / width;
  }
  grid.periodic_i = result.periodic(0) && axes.along[0].nx() == 0;
  grid.periodic_j = result.periodic(1) && axes.along[1].nx() == 0;
  const Values<D> origin = first_of<D>(lower);
  for_each_index<D>(
      "transfer::sample", result.extent(), result.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const Values<D> position = values_of<D>([&](int axis) {
          const double coordinate = at(points, node, axis);
          const ConstField& row = axes.along[axis];
          if (row.nx() == 0) return (coordinate - origin[axis]) * density[axis];
          const SamplePlace place =
              place_among([&](int n) { return row(n, 0); }, row.nx(), periods[axis], coordinate);
          return place.cell + place.offset;
        });
        at(result, node) = spot_at(grid, position).value(samples);
      });
}

template <int D>
void place_points(ConstField mesh, Triple offset, Field points) {
  const Values<D> within = first_of<D>(offset);
  for_each_index<D>(
      "transfer::points_in_cells", mesh.extent(), mesh.nodes(), KOKKOS_LAMBDA(Index<D> cell) {
        store(points, cell, Spot<D>{cell, within}.vector(mesh));
      });
}

template <int D>
double sum_errors(ConstField mesh, ConstField u, Triple offset, ConstField exact) {
  const Values<D> within = first_of<D>(offset);
  return reduce_indices<D, Sum>(
      "transfer::squared_error_in_cells", mesh.extent(), mesh.cells(),
      KOKKOS_LAMBDA(Index<D> cell) {
        const Spot<D> spot{cell, within};
        return spot.basis(mesh).jacobian() * square(spot.value(u) - at(exact, cell));
      })[0];
}

}  // namespace

void apply_along(int axis, const Band& band, ConstField source, Field result) {
  if (axis == 0) return apply_along_i(band, source, result);
  (band.weight.ny() == 2 ? apply_two_rows : apply_across_rows)(axis, band, source, result);
}

void sample(ConstField samples, SampleAxes axes, Triple lower, Triple upper, ConstField points,
            Field result) {
  (result.is_solid() ? sample_box<3> : sample_box<2>)(samples, axes, lower, upper, points, result);
}

void interpolate(ConstField mesh, ConstField values, ConstField moved, Field result,
                 double tolerance) {
  const auto attempt = mesh.is_solid() ? interpolate_to<3> : interpolate_to<2>;
  const Ranks* ranks = mesh.extent().ranks();
  const double rows_of_block = ranks != nullptr ? 1.0 * mesh.ny() / ranks->count() : 0;
  for (double reach = 3 + rows_of_block / 16;; reach *= 4) {
    const auto window_on = [&](ConstField field, bool is_mesh) {
      return Window<double>::around(field, reach, moved.extent(), is_mesh);
    };
    const Window<double> near_mesh = window_on(mesh, true);
    attempt(near_mesh, window_on(values, false), moved, result, tolerance);
    if (ranks == nullptr || reach > mesh.ny()) return;
    if (!std::isnan(bounds(result.slice(0)).highest)) return;
  }
}

void points_in_cells(ConstField mesh, Triple offset, Field points) {
  (mesh.is_solid() ? place_points<3> : place_points<2>)(mesh, offset, points);
}

double squared_error_in_cells(ConstField mesh, ConstField u, Triple offset, ConstField exact) {
  return (mesh.is_solid() ? sum_errors<3> : sum_errors<2>)(mesh, u, offset, exact);
}

}  // namespace kinemesh::kernels
