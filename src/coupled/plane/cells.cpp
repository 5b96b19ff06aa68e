#include "coupled/plane/cells.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh::plane {
namespace {

constexpr double barrier_onset = 0.6;
constexpr double barrier_stiffness = 0.3;

template <class Number>
struct Corner {
  std::array<int, 3> nodes;  ///< its own, then the far ends of its sides
  Pair<Number> along_i;
  Pair<Number> along_j;
  double orientation;  ///< -1 if just one side runs against its index

  Number jacobian() const { return orientation * cross(along_i, along_j); }
  Number box() const { return along_i.x * along_j.y; }
  Number openness() const { return cross(along_i, along_j) / box(); }
};

template <template <class> class Places, class Number, class Visit>
void for_each_corner(const Numbering& grid, const Places<Number>& mesh, const Visit& visit) {
  grid.for_each_cell([&](const std::array<int, 4>& cell) {
    for (int k = 0; k < 4; ++k) {
      const std::array<int, 3> nodes{cell[k], cell[k ^ 1], cell[3 - k]};
      const Pair<Number> own = place(mesh, nodes[0]);
      visit(Corner<Number>{nodes, place(mesh, nodes[1]) - own, place(mesh, nodes[2]) - own,
                           k % 2 == 0 ? 1.0 : -1.0});
    }
  });
}

}  // namespace

coupled::CellSize smallest_corner(const Numbering& grid, const Profile<double>& mesh) {
  coupled::CellSize smallest{HUGE_VAL};
  for_each_corner(grid, mesh, [&](const Corner<double>& corner) {
    const double size = std::isnan(corner.jacobian()) ? 0 : corner.jacobian();
    if (size < smallest.size) smallest = {size, corner.nodes[0]};
  });
  return smallest;
}

Column<double> clearances(const Numbering& grid, const Profile<double>& mesh) {
  Column<double> result(grid.count(), HUGE_VAL);
  for_each_corner(grid, mesh, [&](const Corner<double>& corner) {
    const double altitude =
        std::abs(corner.jacobian()) /
        std::sqrt(dot(corner.along_i, corner.along_i) + dot(corner.along_j, corner.along_j));
    for (const int node : corner.nodes) result[node] = std::min(result[node], altitude);
  });
  return result;
}

template <class Number>
Profile<Number> shear_barrier(const Numbering& grid, const Points<Number>& nodes) {
  Profile<Number> result{Column<Number>(grid.count()), {}, Column<Number>(grid.count())};
  for_each_corner(grid, nodes, [&](const Corner<Number>& corner) {
    const Number excess = barrier_onset / corner.openness() - 1;
    if (value_of(excess) <= 0) return;
    const Number force = barrier_stiffness * excess * excess * excess / corner.box();
    const Pair<Number>& a = corner.along_i;
    const Pair<Number>& b = corner.along_j;
    const Pair<Number> by_a = (force * b.x) * Pair<Number>{-a.y / a.x, 1};
    const Pair<Number> by_b = (force * a.y) * Pair<Number>{1, -b.x / b.y};
    add_to(result, corner.nodes[0], -1.0 * (by_a + by_b));
    add_to(result, corner.nodes[1], by_a);
    add_to(result, corner.nodes[2], by_b);
  });
  return result;
}

template Profile<double> shear_barrier(const Numbering&, const Points<double>&);
template Profile<Dual> shear_barrier(const Numbering&, const Points<Dual>&);

std::optional<int> corner_held_open(const Numbering& grid, const Profile<double>& mesh) {
  std::optional<int> node;
  for_each_corner(grid, mesh, [&](const Corner<double>& corner) {
    if (corner.openness() < 0.7 * barrier_onset) node = corner.nodes[0];
  });
  return node;
}

}  // namespace kinemesh::plane
