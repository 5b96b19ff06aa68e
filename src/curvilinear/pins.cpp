#include "curvilinear/pins.hpp"

#include <algorithm>
#include <cmath>

#include "curvilinear/lattice.hpp"

namespace kinemesh {
namespace {

using Node = Lattice::Node;

/// In degrees; zero at the end of a line.
double bend_at(const Lattice& lattice, Node node, int axis) {
  const Eigen::Vector3d arriving = -lattice.edge(node, axis, -1);
  const Eigen::Vector3d leaving = lattice.edge(node, axis, 1);
  if (lattice.on_wall(node, axis)) return 0;
  return std::atan2(arriving.cross(leaving).norm(), arriving.dot(leaving)) * 180 / M_PI;
}

/// A smooth curve bends by much the same at neighbouring nodes. One of them may be a corner too.
bool is_sharp(const Lattice& lattice, Node node, int axis) {
  const double bend = bend_at(lattice, node, axis);
  if (bend < 1 || bend > 50) return bend > 50;
  std::vector<double> beside;
  for (const int steps : {-2, -1, 1, 2}) {
    const Node other = lattice.moved(node, axis, steps);
    if (!lattice.on_wall(other, axis)) beside.push_back(bend_at(lattice, other, axis));
  }
  std::sort(beside.rbegin(), beside.rend());
  return !beside.empty() && bend > 4 * beside[beside.size() > 1 ? 1 : 0];
}

/// Whether a pin lies nearer to a wall node, on its line, than half its spacing along the wall.
bool is_under_pin(const Lattice& lattice, Node wall, int across, const std::vector<bool>& pins) {
  const double reach = 0.5 * std::min(lattice.edge(wall, 1 - across, 1).norm(),
                                      lattice.edge(wall, 1 - across, -1).norm());
  const int way = lattice.index(wall, across) == 0 ? 1 : -1;
  for (int layer = 1; layer < lattice.last(across); ++layer) {
    const Node node = lattice.moved(wall, across, way * layer);
    if ((lattice.position(node) - lattice.position(wall)).norm() > reach) break;
    if (pins[node]) return true;
  }
  return false;
}

std::vector<bool> sharp_corners(const Grid& grid) {
  const Lattice lattice(grid);
  std::vector<bool> corners(grid.extent.count());
  for (Node node = 0; node < lattice.count(); ++node) {
    for (int across = 0; across < lattice.dimensions(); ++across) {
      if (!lattice.on_wall(node, across)) continue;
      for (int axis = 0; axis < lattice.dimensions(); ++axis) {
        if (axis != across && is_sharp(lattice, node, axis)) corners[node] = true;
      }
    }
  }
  if (grid.cut > 0) corners[grid.cut - 1] = corners[grid.extent.nx() - grid.cut] = true;
  return corners;
}

}  // namespace

std::vector<bool> needed_pins(const Grid& grid, WallNodes walls, bool holds_cut) {
  std::vector<bool> pins =
      walls == WallNodes::fixed ? std::vector<bool>(grid.extent.count()) : sharp_corners(grid);
  // Two sides that each follow their own neighbours would part.
  if (walls == WallNodes::orthogonal || (walls == WallNodes::slide && holds_cut))
    std::fill_n(pins.begin(), grid.cut, true);
  for (std::size_t n = 0; n < grid.blanked.size(); ++n) pins[n] = pins[n] || grid.blanked[n];
  if (std::find(pins.begin(), pins.end(), true) == pins.end()) pins.clear();
  return pins;
}

void complete_pins(const Grid& grid, std::vector<bool>& pins) {
  const Lattice lattice(grid);
  const auto share = [&](Node a, Node b) { pins[a] = pins[b] = pins[a] || pins[b]; };
  for (const int axis : {0, 1}) {
    for (Node node = 0; node < lattice.count(); ++node) {
      if (lattice.on_wall(node, axis) && is_under_pin(lattice, node, axis, pins)) pins[node] = true;
      if (grid.extent.periodic(axis) && lattice.index(node, axis) == 0)
        share(node, lattice.with_index(node, axis, lattice.last(axis)));
    }
  }
  for (int i = 0; i < grid.cut; ++i) share(i, lattice.last(0) - i);
}

double largest_aspect(const Grid& grid) {
  const Lattice lattice(grid);
  double largest = 1;
  for (Node node = 0; node < lattice.count(); ++node) {
    const auto length = [&](int axis) {
      return std::max(lattice.edge(node, axis, 1).norm(), lattice.edge(node, axis, -1).norm());
    };
    largest = std::max({largest, length(0) / length(1), length(1) / length(0)});
  }
  return largest;
}

}  // namespace kinemesh
