#include "io/data/lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/data/longitudes.hpp"
#include "io/size_guard.hpp"

namespace kinemesh {
namespace {

constexpr double nodes_per_cell = 8;  ///< each way
constexpr double ample_nodes = 4e6;   ///< beyond which the lattice is no finer than the mesh
constexpr double fewest_lines = 65;
constexpr double rounding = 1e-9;

struct Corner {
  Vector place;
  double value;
};

/// Its corners go round it.
struct MeshCell {
  std::array<Corner, 4> corners;
  std::array<Interval, 2> box;
};

/// Calls `visit` with each image of each cell that reaches into the domain.
template <class Visit>
void for_each_cell(const Samples& mesh, bool in_degrees, const Domain& domain, const Visit& visit) {
  const int nx = mesh.extent.nx();
  const int ny = mesh.extent.ny();
  const auto corner = [&](int i, int j, double near) {
    const std::size_t node = static_cast<std::size_t>(j % ny) * nx + i % nx;
    const double x = mesh.points[node];
    return Corner{{in_degrees ? image_near(near, x) : x, mesh.points[mesh.values.size() + node]},
                  mesh.values[node]};
  };
  // Round the globe, the first line of nodes follows the last at the usual distance.
  const auto closes = [&](int i, int j, int di, int dj) {
    const Vector last = corner(i, j, 0).place;
    const Vector step = last - corner(i - di, j - dj, last.x).place;
    const Vector gap = corner(i + di, j + dj, last.x).place - last;
    return in_degrees && dot(gap, step) > 0 && dot(gap, gap) < 3 * dot(step, step);
  };
  for (int j = 0; j < ny; ++j) {
    for (int i = 0; i < nx; ++i) {
      if ((i == nx - 1 && !closes(i, j, 1, 0)) || (j == ny - 1 && !closes(i, j, 0, 1))) continue;
      const Corner first = corner(i, j, 0);
      const double x = first.place.x;
      MeshCell cell{{first, corner(i + 1, j, x), corner(i + 1, j + 1, x), corner(i, j + 1, x)}, {}};
      bool is_whole = true;
      for (const auto& [place, value] : cell.corners) {
        is_whole = is_whole && std::isfinite(place.x + place.y);
        cell.box[0].include(place.x);
        cell.box[1].include(place.y);
      }
      const bool holds_pole = in_degrees && cell.box[0].width() > full_circle / 2;
      if (!is_whole || holds_pole || cell.box[1].overlap(Interval::of(domain, 1)) == 0) continue;
      if (!in_degrees) {
        if (cell.box[0].overlap(Interval::of(domain, 0)) > 0) visit(cell);
        continue;
      }
      for (const double shift : shifts_into(domain, cell.box[0])) {
        MeshCell image = cell;
        for (Corner& moved : image.corners) moved.place.x += shift;
        image.box[0] = cell.box[0].shifted(shift);
        visit(image);
      }
    }
  }
}

/// Linear in each of two triangles; NaN outside them.
double value_at(Vector point, const MeshCell& cell) {
  const Corner& apex = cell.corners[0];
  for (const int n : {1, 2}) {
    const Corner& a = cell.corners.at(n);
    const Corner& b = cell.corners.at(n + 1);
    const double area = cross(a.place - apex.place, b.place - apex.place);
    const double of_a = cross(point - apex.place, b.place - apex.place) / area;
    const double of_b = cross(a.place - apex.place, point - apex.place) / area;
    if (of_a >= -rounding && of_b >= -rounding && of_a + of_b <= 1 + rounding)
      return apex.value + of_a * (a.value - apex.value) + of_b * (b.value - apex.value);
  }
  return std::numeric_limits<double>::quiet_NaN();
}

/// The first index within the interval, and the end of them.
std::pair<std::size_t, std::size_t> lines_in(Interval interval, const std::vector<double>& axis) {
  const double slack = rounding * interval.width();
  return {std::lower_bound(axis.begin(), axis.end(), interval.lower - slack) - axis.begin(),
          std::upper_bound(axis.begin(), axis.end(), interval.upper + slack) - axis.begin()};
}

}  // namespace

Samples on_lattice(const Samples& mesh, bool in_degrees, const Domain& lattice) {
  Samples result{lattice.nodes, {}};
  result.values.assign(lattice.nodes.count(), std::numeric_limits<double>::quiet_NaN());
  for (const int axis : {0, 1}) {
    const int last = lattice.nodes[axis] - 1;
    for (int n = 0; n < last; ++n)
      result.axes.at(axis).push_back(lattice.lower.at(axis) + lattice.width(axis) * n / last);
    result.axes.at(axis).push_back(lattice.upper.at(axis));
  }
  for_each_cell(mesh, in_degrees, lattice, [&](const MeshCell& cell) {
    const auto [i0, i1] = lines_in(cell.box[0], result.axes[0]);
    const auto [j0, j1] = lines_in(cell.box[1], result.axes[1]);
    for (std::size_t j = j0; j < j1; ++j) {
      for (std::size_t i = i0; i < i1; ++i) {
        double& value = result.values[j * lattice.nodes.nx() + i];
        if (std::isnan(value)) value = value_at({result.axes[0][i], result.axes[1][j]}, cell);
      }
    }
  });
  return result;
}

Domain fine_lattice(const Samples& mesh, bool in_degrees, const Domain& domain) {
  double cells = 0;
  Vector widths{0, 0};
  for_each_cell(mesh, in_degrees, domain, [&](const MeshCell& cell) {
    ++cells;
    widths = widths + Vector{cell.box[0].width(), cell.box[1].width()};
  });
  if (cells == 0) return domain.with({2, 2});
  const double most = std::max(ample_nodes, cells);
  const double nx = std::min(nodes_per_cell * cells * domain.width(0) / widths.x, most);
  const double ny = std::min(nodes_per_cell * cells * domain.width(1) / widths.y, most);
  const double scale = std::min(1.0, std::sqrt(most / (nx * ny)));
  const auto lines = [&](double count) {
    return static_cast<std::uint64_t>(std::clamp(scale * count, fewest_lines, most / fewest_lines));
  };
  return domain.with(checked_extent({{lines(nx), lines(ny)}}));
}

}  // namespace kinemesh
