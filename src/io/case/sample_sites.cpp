#include "io/case/sample_sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kinemesh/error.hpp"

namespace kinemesh::case_file {
namespace {

std::string size_of(Extent nodes) {
  return fmt::format(nodes.is_solid() ? "{} x {} x {}" : "{} x {}", nodes.nx(), nodes.ny(),
                     nodes.nz());
}

bool has_size_of(const Grid& grid, const Samples& samples) {
  return size_of(samples.extent) == size_of(grid.orientation.given);
}

/// As far as single precision tells.
bool has_points_of(const Grid& grid, const Samples& samples) {
  if (!has_size_of(grid, samples) || samples.points.size() != grid.coordinates.size()) return false;
  const auto agree = [](double a, double b) {
    return std::abs(a - b) <= 1e-6 * std::abs(a) + 1e-12;
  };
  const std::vector<double> points = grid.orientation.turn(samples.points);
  return std::equal(points.begin(), points.end(), grid.coordinates.begin(), agree);
}

void put_on_grid(const Problem& problem, Samples& samples) {
  const Grid& grid = *problem.grid;
  if (!has_size_of(grid, samples)) {
    throw InputError(
        fmt::format("it has {} values and no coordinates, so they must lie on the grid's {} nodes",
                    size_of(samples.extent), size_of(grid.orientation.given)));
  }
  if (grid.extent.is_solid() && problem.time)
    throw InputError("in 3D, values on a grid's nodes work only without [time]");
  samples = {grid.extent, grid.orientation.turn(samples.values), {}, grid.coordinates, true};
}

void require_cover(const Problem& problem, const Samples& samples) {
  const Domain needed = problem.region().box;
  const Domain given = bounding_box(samples.extent, samples.points);
  for (const int axis : {0, 1}) {
    // Two meshes of one curved domain differ by the sag of their edges.
    const double slack = 0.02 * needed.width(axis);
    if (needed.nodes.periodic(axis) ? given.width(axis) > needed.width(axis) - slack
                                    : given.lower.at(axis) < needed.lower.at(axis) + slack &&
                                          given.upper.at(axis) > needed.upper.at(axis) - slack)
      continue;
    throw InputError(fmt::format(
        "its mesh spans {0} = [{1:.7g}, {2:.7g}], but the domain spans {0} = [{3:.7g}, {4:.7g}]",
        "xy"[axis], given.lower.at(axis), given.upper.at(axis), needed.lower.at(axis),
        needed.upper.at(axis)));
  }
}

}  // namespace

Destination destination_of(const Problem& problem) {
  Destination target{problem.region().box};
  if (const Grid* grid = problem.grid.get())
    target.are_nodes = [grid](const Samples& samples) { return has_points_of(*grid, samples); };
  return target;
}

void settle_points(const Problem& problem, Samples& samples) {
  if (samples.points.empty()) {
    if (problem.grid && samples.axes[0].empty()) put_on_grid(problem, samples);
  } else if (problem.grid && has_points_of(*problem.grid, samples)) {
    put_on_grid(problem, samples);
  } else if (samples.extent.is_solid()) {
    throw InputError("in 3D, values on a curvilinear mesh need that mesh as the domain.grid");
  } else if (problem.is_coupled()) {
    throw InputError(fmt::format(R"("{}" cannot read values on a curvilinear mesh; "mmpde" can)",
                                 problem.mover.method));
  } else {
    require_cover(problem, samples);
  }
}

}  // namespace kinemesh::case_file
