#include "coupled/line/pursuit.hpp"

#include <numeric>

#include "monitor/line_smoothing.hpp"

namespace kinemesh::line {

Column<double> Pursuit::density(const Shape<double>& shape, const Column<double>& units) const {
  constexpr double most_refinement = 10;
  constexpr double widest_ratio = 1.1;  // of neighbouring cells
  const int cells = shape.links.cells;
  Column<double> density(cells, 1);
  if (!model_.moves()) return density;
  monitor_.check(shape);
  Monitor monitor = monitor_;
  monitor.calibrate(shape, units);
  density = averaged(monitor(shape), model_.smoothing, model_.periodic());
  const double mean =
      std::inner_product(density.begin(), density.end(), shape.widths.begin(), 0.0) /
      model_.domain.width(0);
  for (double& value : density) value = std::min(value, most_refinement * mean);
  // Twice round, to reach across a seam.
  for (int n = 0; n < 2 * cells; ++n) {
    const int up = n % cells;
    const int down = cells - 1 - up;
    density[up] = std::max(density[up], density[shape.links.left(up)] / widest_ratio);
    density[down] = std::max(density[down], density[shape.links.right(down + 1)] / widest_ratio);
  }
  return smoothed(density, model_.smoothing.passes[0] / 4, model_.periodic());
}

Column<double> Pursuit::moved(const Column<double>& x, const Column<double>& density,
                              double share) {
  const std::size_t cells = density.size();
  Column<double> sums(cells + 1);
  for (std::size_t j = 0; j < cells; ++j) sums[j + 1] = sums[j] + density[j] * (x[j + 1] - x[j]);
  Column<double> result = x;
  for (std::size_t i = 1, j = 0; i < cells; ++i) {
    const double part = sums.back() * static_cast<double>(i) / static_cast<double>(cells);
    while (sums[j + 1] < part) ++j;
    result[i] += share * (x[j] + (part - sums[j]) / density[j] - x[i]);
  }
  return result;
}

}  // namespace kinemesh::line
