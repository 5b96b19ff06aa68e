#include "coupled/plane/triangles.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace kinemesh::plane {
namespace {

int wall_through(const Numbering& grid, int a, int b) {
  for (const int axis : {0, 1}) {
    if (grid.index(a, axis) == grid.index(b, axis) && grid.ends_line(a, axis))
      return 2 * axis + (grid.index(a, axis) > 0 ? 1 : 0);
  }
  return no_wall;
}

}  // namespace

Triangulation::Triangulation(const Numbering& grid) {
  std::map<std::array<int, 2>, int> middles;
  std::array<std::set<int>, side_count> on_walls;
  const auto add = [&](const std::array<int, 3>& nodes) {
    Triangle& triangle = triangles.emplace_back();
    triangle.nodes = nodes;
    for (int k = 0; k < 3; ++k) {
      const auto [a, b] = std::minmax(nodes[k], nodes[(k + 1) % 3]);
      const auto [middle, is_new] = middles.try_emplace({a, b}, grid.count() + edges.size());
      if (is_new) edges.push_back({a, b});
      triangle.middles[k] = middle->second;
      triangle.walls[k] = wall_through(grid, a, b);
      if (triangle.walls[k] != no_wall) on_walls[triangle.walls[k]].insert({a, b, middle->second});
    }
  };
  grid.for_each_cell([&](const std::array<int, 4>& cell) {
    add({cell[0], cell[1], cell[2]});
    add({cell[0], cell[2], cell[3]});
  });
  for (int side = 0; side < side_count; ++side)
    wall_points[side].assign(on_walls[side].begin(), on_walls[side].end());
}

}  // namespace kinemesh::plane
