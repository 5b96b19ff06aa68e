#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "curvilinear/grid.hpp"
#include "curvilinear/lattice.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Node = Lattice::Node;

/// Calls visit(node, jacobian) for each corner of each cell.
template <class Visit>
void for_each_corner(const Lattice& lattice, const Visit& visit) {
  for (Node node = 0; node < lattice.count(); ++node) {
    for (int cell = 0; cell < 1 << lattice.dimensions(); ++cell) {
      Eigen::Matrix3d edges = Eigen::Matrix3d::Identity();
      bool exists = true;
      for (int axis = 0; axis < lattice.dimensions(); ++axis) {
        const int way = (cell >> axis) % 2 == 0 ? 1 : -1;
        exists = exists && lattice.moved(node, axis, way) != node;
        edges.col(axis) = way * lattice.edge(node, axis, way);
      }
      if (exists) visit(node, edges.determinant());
    }
  }
}

std::string describe(const Lattice& lattice, Node node) {
  std::vector<std::string> indices;
  std::vector<std::string> coordinates;
  for (int axis = 0; axis < lattice.dimensions(); ++axis) {
    indices.push_back(fmt::format("{} = {}", "ijk"[axis], lattice.index(node, axis)));
    coordinates.push_back(fmt::format("{} = {:.6g}", "xyz"[axis], lattice.position(node)[axis]));
  }
  return fmt::format("the node {}, counted from 0 ({})", fmt::join(indices, ", "),
                     fmt::join(coordinates, ", "));
}

/// Throws unless all cells turn the same way.
bool is_right_handed(const Lattice& lattice) {
  Node balance = 0;
  for_each_corner(lattice, [&](Node, double jacobian) {
    balance += static_cast<int>(jacobian > 0) - static_cast<int>(jacobian < 0);
  });
  for_each_corner(lattice, [&](Node node, double jacobian) {
    if (std::isnormal(jacobian) && (jacobian > 0) == (balance >= 0)) return;
    throw InputError(fmt::format("a cell is {} at {}; a grid needs convex cells throughout",
                                 std::isnormal(jacobian) ? "folded" : "flat",
                                 describe(lattice, node)));
  });
  return balance >= 0;
}

/// To the digits that files keep, measured by the edges along the axis that parts the two.
bool coincide(const Lattice& lattice, Node node, int axis) {
  const Node partner =
      lattice.with_index(node, axis, lattice.last(axis) - lattice.index(node, axis));
  return (lattice.position(partner) - lattice.position(node)).norm() <=
         1e-4 * lattice.edge(node, axis, 1).norm();
}

bool has_seam(const Lattice& lattice, int axis) {
  for (Node node = 0; node < lattice.count(); ++node) {
    if (lattice.index(node, axis) == 0 && !coincide(lattice, node, axis)) return false;
  }
  return true;
}

/// How many pairs of nodes meet, from the two ends of a side on.
int cut_on(const Lattice& lattice, int side) {
  const int along = 1 - side / 2;
  const Node first = lattice.with_index(0, side / 2, side % 2 * lattice.last(side / 2));
  int pairs = 0;
  while (2 * pairs < lattice.last(along) - 1 &&
         coincide(lattice, lattice.with_index(first, along, pairs), along))
    ++pairs;
  return pairs > 1 ? pairs : 0;
}

/// Makes the nodes that meet the same to the last bit.
void close_gaps(Grid& grid) {
  const Lattice lattice(grid);
  for (Node node = 0; node < lattice.count(); ++node) {
    for (const int axis : {0, 1}) {
      const int from_end = lattice.last(axis) - lattice.index(node, axis);
      const bool on_cut = axis == 0 && node <= lattice.last(0) && from_end < grid.cut;
      if (!on_cut && !(grid.extent.periodic(axis) && from_end == 0)) continue;
      for (Node first = 0; first < 2 * lattice.count(); first += lattice.count()) {
        grid.coordinates[first + node] =
            grid.coordinates[first + lattice.with_index(node, axis, from_end)];
      }
    }
  }
}

double mean_length(const Lattice& lattice, int axis) {
  double sum = 0;
  for (Node node = 0; node < lattice.count(); ++node) {
    if (lattice.index(node, axis) < lattice.last(axis)) sum += lattice.edge(node, axis, 1).norm();
  }
  return sum * (lattice.last(axis) + 1) / static_cast<double>(lattice.count());
}

void require_enough_nodes(Extent nodes) {
  std::vector<int> counts{nodes.nx(), nodes.ny()};
  if (nodes.is_solid()) counts.push_back(nodes.nz());
  if (*std::min_element(counts.begin(), counts.end()) >= fewest_nodes) return;
  throw InputError(fmt::format("the grid has {} nodes; a mesh needs at least {} each way",
                               fmt::join(counts, " x "), fewest_nodes));
}

}  // namespace

Grid survey(const GridNodes& nodes) {
  require_enough_nodes(nodes.extent);
  const Lattice given(nodes);
  const bool right_handed = is_right_handed(given);
  Grid grid;
  Orientation& orientation = grid.orientation;
  orientation.given = nodes.extent;
  if (nodes.extent.is_solid()) {
    if (has_seam(given, 0) || has_seam(given, 1) || has_seam(given, 2))
      throw InputError("the grid closes on itself, but no method has periodic directions in 3D");
  } else {
    for (const int axis : {0, 1}) orientation.given.axis(axis).periodic = has_seam(given, axis);
    for (int side = 0; side < side_count && grid.cut == 0; ++side) {
      grid.cut = orientation.given.has_seams() ? 0 : cut_on(given, side);
      if (grid.cut == 0) continue;
      orientation.swaps = side / 2 == 0;
      orientation.flips[1] = side % 2 == 1;
    }
  }
  orientation.flips[0] = right_handed == (orientation.swaps != orientation.flips[1]);

  grid.extent = orientation.turned();
  grid.coordinates = orientation.turn(nodes.coordinates);
  grid.blanked = orientation.turn(nodes.blanked);
  close_gaps(grid);
  for (int axis = 0; axis < given.dimensions(); ++axis)
    grid.lengths.at(axis) = mean_length(Lattice(grid), axis);
  return grid;
}

Domain bounding_box(Extent nodes, const std::vector<double>& coordinates) {
  Domain box;
  box.nodes = nodes.undivided().without_seams();
  const auto count = static_cast<std::ptrdiff_t>(nodes.count());
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const auto first = coordinates.begin() + axis * count;
    const auto [lowest, highest] = std::minmax_element(first, first + count);
    box.lower.at(axis) = *lowest;
    box.upper.at(axis) = *highest;
  }
  return box;
}

GridNodes even_nodes(const Domain& box) {
  GridNodes nodes{box.nodes, {}, {}};
  const Lattice lattice(nodes);
  for (int axis = 0; axis < box.dimensions(); ++axis) {
    for (Node node = 0; node < lattice.count(); ++node) {
      const double share = 1.0 * lattice.index(node, axis) / lattice.last(axis);
      nodes.coordinates.push_back((1 - share) * box.lower.at(axis) + share * box.upper.at(axis));
    }
  }
  return nodes;
}

}  // namespace kinemesh
