#pragma once

#include <array>
#include <vector>

#include "coupled/plane/numbering.hpp"

namespace kinemesh::plane {

inline constexpr int no_wall = -1;

/// Its nodes run anticlockwise, and edge k leads from node k to the next.
struct Triangle {
  std::array<int, 3> nodes;
  std::array<int, 3> middles;  ///< of the edges, as points that are numbered after the nodes
  std::array<int, 3> walls;    ///< the side that each edge lies on, or no_wall
};

/// The cells, halved by the diagonal from their first node.
struct Triangulation {
  explicit Triangulation(const Numbering& grid);

  std::vector<Triangle> triangles;
  std::vector<std::array<int, 2>> edges;
  /// The nodes and middles on each wall, in ascending order.
  std::array<std::vector<int>, side_count> wall_points;
};

/// The gradient of field c.
template <class Number>
Pair<Number> slope_in(const Triangle& triangle, const Points<Number>& nodes, int c) {
  const auto [first, second, third] = triangle.nodes;
  const Column<Number>& u = nodes.values[c];
  return gradient_from(place(nodes, second) - place(nodes, first), u[second] - u[first],
                       place(nodes, third) - place(nodes, first), u[third] - u[first]);
}

}  // namespace kinemesh::plane
