#include "io/data/sites.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "io/data/longitudes.hpp"
#include "io/data/missing.hpp"

namespace kinemesh {
namespace {

constexpr double tolerance = 1e-9;  ///< of a coordinate's range

/// Empty unless the coordinate varies along this axis alone.
std::vector<double> line_along(int axis, const Samples& coordinate) {
  if (coordinate.extent[axis] == 1) return {};
  const std::size_t step = coordinate.stride(axis);
  std::vector<double> line(coordinate.extent[axis]);
  for (std::size_t n = 0; n < line.size(); ++n) line[n] = coordinate.values[n * step];
  if (line.size() == coordinate.values.size()) return line;
  const double slack = tolerance * std::abs(line.back() - line.front());
  for (std::size_t n = 0; n < coordinate.values.size(); ++n) {
    if (!(std::abs(coordinate.values[n] - line[n / step % line.size()]) <= slack)) return {};
  }
  return line;
}

/// Nothing unless each coordinate runs along an axis of its own.
std::optional<Sites> as_axes(const Auxiliary& auxiliary, const Samples& field) {
  const int dimensions = field.extent.dimensions();
  Sites sites;
  do {
    bool all_fit = true;
    for (int axis = 0; axis < dimensions && all_fit; ++axis) {
      const Samples& coordinate = auxiliary.coordinates.at(axis);
      std::vector<double>& along = sites.where.axes.at(axis);
      const int source = sites.order.at(axis);
      along = coordinate.values.empty() ? field.axes.at(source) : line_along(source, coordinate);
      all_fit = coordinate.values.empty() || !along.empty();
    }
    const auto [x, y, z] = sites.order;
    sites.where.extent = Extent(field.extent[x], field.extent[y], field.extent[z]);
    if (all_fit) return sites;
  } while (std::next_permutation(sites.order.begin(), sites.order.begin() + dimensions));
  return std::nullopt;
}

/// Where NEMO has left out a block of land, it writes 0 or -1 for both coordinates.
std::vector<std::size_t> nodes_left_out(const Samples& mesh) {
  const std::size_t count = mesh.extent.count();
  const std::size_t nx = mesh.extent.nx();
  const double* x = mesh.points.data();
  const double* y = x + count;
  std::vector<std::size_t> nodes;
  for (std::size_t node = 0; node < count; ++node) {
    const auto repeats = [&](std::size_t other) {
      return other < count && x[other] == x[node] && y[other] == y[node];
    };
    if (x[node] == y[node] && (x[node] == 0 || x[node] == -1) &&
        (repeats(node - 1) || repeats(node + 1) || repeats(node - nx) || repeats(node + nx)))
      nodes.push_back(node);
  }
  return nodes;
}

/// Whether the nodes, which ascend, lie further from the others than those do from each other.
bool stand_apart(const std::vector<std::size_t>& nodes, const Samples& mesh) {
  const std::size_t count = mesh.extent.count();
  for (std::size_t axis = 0; axis < 2 && !nodes.empty(); ++axis) {
    const double* coordinate = &mesh.points[axis * count];
    Interval others;
    for (std::size_t node = 0; node < count; ++node) {
      if (!std::binary_search(nodes.begin(), nodes.end(), node)) others.include(coordinate[node]);
    }
    const double mark = coordinate[nodes[0]];
    if (std::max(others.lower - mark, mark - others.upper) > others.width()) return true;
  }
  return false;
}

/// Gives NaN to the points that only mark a hole in a plane mesh.
void blank_absent_points(Samples& mesh, bool in_degrees) {
  const std::size_t count = mesh.extent.count();
  const auto blank = [&](std::size_t node) {
    mesh.points[node] = mesh.points[count + node] = std::numeric_limits<double>::quiet_NaN();
  };
  for (const std::size_t axis : {0, 1}) {
    const double* coordinate = &mesh.points[axis * count];
    Notes of_values;  // their advice is for a field
    const std::vector<double> marks = guess_marks({coordinate, coordinate + count}, of_values);
    const double limit =
        in_degrees ? (axis == 0 ? 900 : 91) : std::numeric_limits<double>::infinity();
    for (std::size_t node = 0; node < count; ++node) {
      if (!(std::abs(coordinate[node]) < limit) || (!marks.empty() && coordinate[node] == marks[0]))
        blank(node);
    }
  }
  // In lengths, the centre of a polar grid is such a repeated point too.
  const std::vector<std::size_t> left_out = nodes_left_out(mesh);
  if (in_degrees || stand_apart(left_out, mesh))
    std::for_each(left_out.begin(), left_out.end(), blank);
}

/// Arrays that only have the names of coordinates make cells of either orientation. A true mesh may
/// have a few such too, at its seams and poles.
bool is_tangled(const Samples& mesh) {
  const std::size_t count = mesh.extent.count();
  const std::size_t nx = mesh.extent.nx();
  const auto point = [&](std::size_t n) { return Vector{mesh.points[n], mesh.points[count + n]}; };
  double clockwise = 0;
  double counter = 0;
  for (std::size_t node = 0; node + nx < count; ++node) {
    if (node % nx + 1 == nx) continue;
    const double area = cross(point(node + 1) - point(node), point(node + nx) - point(node));
    clockwise += area < 0;
    counter += area > 0;
  }
  return std::min(clockwise, counter) >= 0.2 * (clockwise + counter);
}

}  // namespace

std::optional<Sites> as_points(const Auxiliary& auxiliary, Extent extent) {
  Sites sites{{extent, {}}};
  sites.where.points.reserve(extent.dimensions() * extent.count());
  for (int axis = 0; axis < extent.dimensions(); ++axis) {
    const Samples& coordinate = auxiliary.coordinates.at(axis);
    if (coordinate.values.empty() && axis < 2) return std::nullopt;
    for (std::size_t node = 0; node < extent.count() && !coordinate.values.empty(); ++node) {
      const std::size_t row = node / extent.nx();
      const Extent own = coordinate.extent;
      const std::size_t own_row =
          row / extent.ny() % own.nz() * own.ny() + row % extent.ny() % own.ny();
      sites.where.points.push_back(
          coordinate.values[own_row * own.nx() + node % extent.nx() % own.nx()]);
    }
  }
  return sites;
}

std::optional<Sites> sites_of(const Auxiliary& auxiliary, const Samples& field) {
  std::optional<Sites> sites = as_axes(auxiliary, field);
  if (!sites) sites = as_points(auxiliary, field.extent);
  if (!sites) return sites;
  sites->abscissa = auxiliary.abscissa;
  sites->doubt = auxiliary.doubt;
  const bool in_degrees = auxiliary.abscissa == Abscissa::longitude;
  Samples& where = sites->where;
  if (where.points.empty()) {
    if (in_degrees) sites->columns = join_longitudes(where.axes[0]);
    return sites;
  }
  if (field.extent.dimensions() != 2) return sites;
  blank_absent_points(where, in_degrees);
  if (in_degrees) remove_jumps(where.points.data(), field.extent);
  return is_tangled(where) ? std::nullopt : std::move(sites);
}

}  // namespace kinemesh
