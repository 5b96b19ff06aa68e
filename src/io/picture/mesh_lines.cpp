#include "io/picture/mesh_lines.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/picture/tiles.hpp"

namespace kinemesh::picture {
namespace {

constexpr double least_mean_spacing = 3;  ///< in points, as are the others
constexpr double thinnest_line = 0.3;
constexpr double thickest_line = 0.7;
constexpr double width_per_spacing = 0.07;
constexpr double shortest_segment = 0.75;  ///< shorter ones only swell a vector file

/// The line through `count` nodes that are stored `step` apart.
std::vector<Point> trace(const Panel& panel, const Snapshot& snapshot, std::size_t first,
                         std::size_t step, int count) {
  std::vector<Point> points;
  for (int k = 0; k < count; ++k) {
    const Point point = panel.place(snapshot.x[first + k * step], snapshot.y[first + k * step]);
    if (k == 0 || k == count - 1 ||
        std::hypot(point.x - points.back().x, point.y - points.back().y) >= shortest_segment) {
      points.push_back(point);
    }
  }
  return points;
}

}  // namespace

std::vector<int> thinned_indices(int nodes, double length) {
  const int cells = nodes - 1;
  const int least_stride =
      static_cast<int>(std::min<double>(std::ceil(cells * least_mean_spacing / length), cells));
  // A stride that divides the cells leaves no narrow strip at the far wall.
  int stride = least_stride;
  while (cells % stride != 0 && stride < 2 * least_stride) ++stride;
  if (stride == 2 * least_stride) stride = least_stride;

  std::vector<int> indices;
  for (int index = 0; index < cells; index += stride) indices.push_back(index);
  indices.push_back(cells);
  return indices;
}

Extent draw_mesh_lines(Canvas& canvas, const Panel& panel, const Snapshot& snapshot) {
  const int nx = snapshot.nodes.nx();
  const int ny = snapshot.nodes.ny();
  const double width = panel.box.width * shown_range(snapshot, 0).width() / panel.x.width();
  const double height = panel.box.height * shown_range(snapshot, 1).width() / panel.y.width();
  const std::vector<int> columns = thinned_indices(nx, width);
  const std::vector<int> rows = thinned_indices(ny, height);
  const double spacing = std::min(width / columns.size(), height / rows.size());
  const Pen pen{line_colour, std::clamp(width_per_spacing * spacing, thinnest_line, thickest_line)};
  for (const std::size_t i : columns) canvas.line(trace(panel, snapshot, i, nx, ny), pen);
  for (const std::size_t j : rows) canvas.line(trace(panel, snapshot, j * nx, 1, nx), pen);
  return {static_cast<int>(columns.size()), static_cast<int>(rows.size())};
}

}  // namespace kinemesh::picture
