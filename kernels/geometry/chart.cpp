#include "kernels/geometry/chart.hpp"

#include "kernels/core/walls.hpp"
#include "kernels/geometry/patch.hpp"

namespace kinemesh::kernels {
namespace {

template <int D, bool IsWide>
void read_at(ConstField nodal, VectorOf<D> lengths, ConstField parameters, Field result,
             int points) {
  const Extent grid = nodal.extent();
  for_each_index<D>(
      "chart::read_at_parameters", result.nodes(), KOKKOS_LAMBDA(Index<D> node) {
        const VectorOf<D> position = vector_of<D>([&](int axis) {
          const double cells = grid[axis] - 1;
          const double place = parameters(node, axis) / lengths[axis] * cells;
          return std::fabs(place - std::round(place)) < 1e-14 * cells ? std::round(place) : place;
        });
        Spot<D> spot = spot_at(grid, position);
        unrolled<D>([&](int axis) {
          if (!grid.periodic(axis)) spot.offset[axis] = position[axis] - spot.cell[axis];
        });
        for (int c = 0; c < result.components(); ++c)
          result(node, c) =
              IsWide ? Patch<D>(grid, spot, points).value(nodal, c) : spot.value(nodal, c);
      });
}

template <int D>
double smallest_ratio(ConstField mesh, ConstField reference) {
  return reduce_one<Min>(
      "chart::smallest_jacobian_ratio", mesh.cells().times(corner_count<D>),
      KOKKOS_LAMBDA(Node node, int corner) {
        const Index<D> cell = index_of<D>(node);
        return corner_geometry(mesh, cell, corner).jacobian() /
               corner_geometry(reference, cell, corner).jacobian();
      });
}

}  // namespace

void read_at_parameters(ConstField nodal, Triple lengths, ConstField parameters, Field result,
                        int points) {
  if (result.is_solid())
    return read_at<3, false>(nodal, first_of<3>(lengths), parameters, result, 2);
  (points > 2 ? read_at<2, true> : read_at<2, false>)(nodal, first_of<2>(lengths), parameters,
                                                      result, points);
}

void shift_walls(const WallShifts& shifts, ConstField parameters, Field shifted) {
  for_each(
      "chart::shift_walls", shifted.values(), KOKKOS_LAMBDA(int i, int j, int axis) {
        const auto share = [&](int a) {
          return (parameters(i, j, a) - shifts.lower[a]) / shifts.widths[a];
        };
        const bool wraps = parameters.periodic(1 - axis);
        const int cells = shifts.table.nx() - 1;
        const double place = cells * (share(1 - axis) - (wraps ? std::floor(share(1 - axis)) : 0));
        const int before = static_cast<int>(place) - 1;
        const int first = wraps ? before : clamp(before, 0, cells - 3);
        double shift = 0;
        for (int n = first; n < first + 4; ++n) {
          double weight = 1;
          for (int other = first; other < first + 4; ++other)
            weight *= other == n ? 1 : (place - other) / (n - other);
          const int marker = wraps ? (n + cells) % cells : n;
          shift += weight * ((1 - share(axis)) * shifts.table(marker, 2 * axis) +
                             share(axis) * shifts.table(marker, 2 * axis + 1));
        }
        shifted(i, j, axis) = parameters(i, j, axis) + shift;
      });
}

void log_aspects(ConstField mesh, Field result) {
  for_each(
      "chart::log_aspects", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const Geometry<2> local = geometry_at(mesh, i, j);
        const Outward out(mesh.extent(), i, j);  // a wall halves the difference across it
        const Vector along_i = (out.i == 0 ? 1.0 : 2.0) * local[0];
        const Vector along_j = (out.j == 0 ? 1.0 : 2.0) * local[1];
        result(i, j) = 0.5 * std::log(dot(along_i, along_i) / dot(along_j, along_j));
      });
}

void turn_to_parameters(ConstField mesh, ConstField parameters, Field tensor) {
  for_each(
      "chart::turn_to_parameters", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const auto unit = [](Vector a) { return (1 / std::sqrt(dot(a, a))) * a; };
        const Index<2> node{i, j};
        const Vector of_x = gradient_at(parameters, mesh, node, 0);
        const Vector of_y = gradient_at(parameters, mesh, node, 1);
        // The pair at right angles that is nearest to the grid's two directions.
        const Vector first = unit(unit({of_x.x, of_y.x}) + turned_right(unit({of_x.y, of_y.y})));
        const Vector second = -1.0 * turned_right(first);
        const Tensor g = tensor_at(tensor, i, j);
        store(tensor, node,
              Tensor{dot(first, g * first), dot(first, g * second), dot(second, g * second)});
      });
}

double smallest_jacobian_ratio(ConstField mesh, ConstField reference) {
  return (mesh.is_solid() ? smallest_ratio<3> : smallest_ratio<2>)(mesh, reference);
}

}  // namespace kinemesh::kernels
