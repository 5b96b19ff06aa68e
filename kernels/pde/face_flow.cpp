#include "kernels/pde/face_flow.hpp"

#include "kernels/core/math.hpp"
#include "kernels/core/walls.hpp"

namespace kinemesh::kernels {

void gather_faces(int axis, ConstField mesh, ConstField fields, Field sites, Field sides) {
  const int di = 1 - axis;
  const int dj = axis;
  const Box box = faces_and_walls_across(axis, mesh.extent());
  for_each(
      "face_flow::gather_sites", box, KOKKOS_LAMBDA(int i, int j, int) {
        // The face joins the middles of the two cells beside the link.
        const auto pair = [&](int aside) {
          return vector_at(mesh, i + aside * dj, j + aside * di) +
                 vector_at(mesh, i + di + aside * dj, j + dj + aside * di);
        };
        store(sites, i, j, vector_at(mesh, i, j), site_before);
        store(sites, i, j, vector_at(mesh, i + di, j + dj), site_after);
        store(sites, i, j, 0.125 * (pair(-1) + pair(1)) + 0.25 * pair(0), site_middle);
        store(sites, i, j, (0.25 * (di - dj)) * turned_right(pair(1) - pair(-1)), site_normal);
      });
  const int count = sides.components() / 2;
  for_each(
      "face_flow::gather_sides", box.times(count), KOKKOS_LAMBDA(int i, int j, int c) {
        sides(i, j, c) = fields(i, j, c);
        sides(i, j, count + c) = fields(i + di, j + dj, c);
      });
}

void add_inflow(int axis, const Walls& walls, ConstField crossing, Field rate) {
  const auto closed_at = [&](int side, int index) {
    const bool is_closed = !rate.periodic(axis) &&
                           walls.conditions[axis == 0 ? side : 2 + side] == WallCondition::flux;
    return is_closed ? index : -1;
  };
  const int first = closed_at(0, 0);
  const int last = closed_at(1, rate.extent()[axis] - 1);
  for_each(
      "face_flow::add_inflow", rate.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const int index = axis == 0 ? i : j;
        const double in = crossing(i - 1 + axis, j - axis);
        const double out = crossing(i, j);
        rate(i, j) += (index == first ? 0 : in) - (index == last ? 0 : out);
      });
}

}  // namespace kinemesh::kernels
