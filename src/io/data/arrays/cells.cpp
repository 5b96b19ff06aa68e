#include "io/data/arrays/cells.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinemesh {
namespace {

/// Entry n along the axis is the mean of the two that `pair(n)` names.
template <class Pair>
void rebuild_along(int axis, int count, const Pair& pair, Samples& samples) {
  const std::size_t step = samples.stride(axis);
  const std::size_t run = step * samples.extent[axis];
  std::vector<double> rebuilt;
  rebuilt.reserve(samples.values.size() / run * step * count);
  for (std::size_t begin = 0; begin < samples.values.size(); begin += run) {
    for (int n = 0; n < count; ++n) {
      const auto [low, high] = pair(n);
      const double* first = &samples.values[begin + low * step];
      const double* second = &samples.values[begin + high * step];
      for (std::size_t m = 0; m < step; ++m)
        rebuilt.push_back(low == high ? first[m] : first[m] / 2 + second[m] / 2);
    }
  }
  samples.values = std::move(rebuilt);
  samples.extent = samples.extent.resized(axis, count);
}

/// Centres alone are taken to reach half their spacing further, which is too little for these.
bool has_wide_ends(const std::vector<double>& nodes) {
  const auto width = [&](std::size_t cell) { return std::abs(nodes[cell + 1] - nodes[cell]); };
  const std::size_t last = nodes.size() - 2;
  return last == 0 || width(0) > 1.01 * width(1) || width(last) > 1.01 * width(last - 1);
}

}  // namespace

Samples midway(const Samples& nodal, int axis, bool with_ends) {
  Samples result{nodal.extent, nodal.values};
  const int cells = nodal.extent[axis] - 1;
  const auto pair = [&](int n) {
    return with_ends ? std::pair(std::max(n - 1, 0), std::min(n, cells)) : std::pair(n, n + 1);
  };
  rebuild_along(axis, with_ends ? cells + 2 : cells, pair, result);
  return result;
}

void take_along(int axis, const std::vector<int>& indices, Samples& samples) {
  const auto pair = [&](int n) { return std::pair(indices[n], indices[n]); };
  rebuild_along(axis, static_cast<int>(indices.size()), pair, samples);
  samples.axes.at(axis).clear();
}

void centre_in_cells(Samples& samples) {
  const Extent nodes = samples.extent;
  Samples points{nodes, std::move(samples.points)};  // all its coordinates, one after the other
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const Samples line{{nodes[axis], 1}, samples.axes.at(axis)};
    const bool with_walls = line.values.empty() || has_wide_ends(line.values);
    std::vector<int> cells;
    for (int n = with_walls ? -1 : 0; n < nodes[axis] - (with_walls ? 0 : 1); ++n)
      cells.push_back(std::clamp(n, 0, nodes[axis] - 2));
    take_along(axis, cells, samples);
    if (line.values.empty()) {
      points = midway(points, axis, with_walls);
    } else {
      samples.axes.at(axis) = midway(line, 0, with_walls).values;
    }
  }
  samples.points = std::move(points.values);
}

}  // namespace kinemesh
