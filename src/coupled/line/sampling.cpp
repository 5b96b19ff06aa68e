#include "coupled/line/sampling.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh::line {
namespace {

/// That of the parabola through three nodes, limited so that the cubics stay monotone.
double limited_slope(const Shape<double>& shape, const Column<double>& slopes, int node) {
  const bool on_wall = !shape.links.periodic && (node == 0 || node == shape.links.cells);
  const int middle = on_wall ? std::clamp(node, 1, shape.links.cells - 1) : node;
  const int left = shape.links.left(middle);
  const int right = shape.links.right(middle);
  const double bend = (slopes[right] - slopes[left]) / (shape.widths[left] + shape.widths[right]);
  double slope = node > middle ? slopes[right] + bend * shape.widths[right]
                               : slopes[left] + (node < middle ? -bend : bend) * shape.widths[left];
  for (const int cell : {shape.links.left(node), shape.links.right(node)}) {
    slope = std::clamp(slope, std::min(2 * slopes[cell], 0.0), std::max(2 * slopes[cell], 0.0));
  }
  return slope;
}

}  // namespace

Columns<double> sample(const Model& model, const Shape<double>& shape,
                       const Column<double>& points) {
  const Column<double>& x = shape.nodes.x;
  const double length = model.domain.width(0);
  Columns<double> result(shape.slopes.size(), Column<double>(points.size(), NAN));
  for (std::size_t p = 0; p < points.size(); ++p) {
    const double point =
        points[p] - (model.periodic() ? length * std::floor((points[p] - x.front()) / length) : 0);
    if (point < x.front() - 1e-12 * length || point > x.back() + 1e-12 * length) continue;
    const auto j =
        static_cast<int>(std::upper_bound(x.begin() + 1, x.end() - 1, point) - x.begin() - 1);
    const double s = (point - x[j]) / shape.widths[j];
    for (std::size_t c = 0; c < result.size(); ++c) {
      const Column<double>& u = shape.nodes.values[c];
      const auto excess = [&](int node) {
        return limited_slope(shape, shape.slopes[c], node) - shape.slopes[c][j];
      };
      const double bulge = model.has_elements() ? 0 : (1 - s) * excess(j) - s * excess(j + 1);
      result[c][p] = (1 - s) * u[j] + s * u[j + 1] + s * (1 - s) * shape.widths[j] * bulge;
    }
  }
  return result;
}

}  // namespace kinemesh::line
