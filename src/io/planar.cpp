#include "io/planar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

constexpr double coordinate_tolerance = 1e-9;  ///< of the grid's smaller width
constexpr double value_tolerance = 1e-6;       ///< of the largest value; a solver's layers differ

/// The nodes of an array, as layers across one index axis.
class Layers {
 public:
  Layers(Extent extent, int axis) : extent_(extent), axis_(axis) {
    for (int before = 0; before < axis; ++before) stride_ *= extent[before];
  }

  Extent layer_extent() const { return {extent_[axis_ == 0 ? 1 : 0], extent_[axis_ == 2 ? 1 : 2]}; }
  /// The first node of the same layer.
  std::size_t corner(std::size_t node) const { return node / stride_ % extent_[axis_] * stride_; }
  /// The same node of the first layer.
  std::size_t original(std::size_t node) const { return node - corner(node); }
  std::size_t place_in_layer(std::size_t node) const {
    return node / stride_ / extent_[axis_] * stride_ + node % stride_;
  }

  void append_first(const double* values, std::vector<double>& result) const {
    for (std::size_t node = 0; node < extent_.count(); ++node) {
      if (corner(node) == 0) result.push_back(values[node]);
    }
  }

 private:
  Extent extent_;
  int axis_;
  std::size_t stride_ = 1;
};

bool has_normal(const GridNodes& grid, Normal normal) {
  const std::size_t count = grid.extent.count();
  double least_width = std::numeric_limits<double>::infinity();
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == normal.coordinate) continue;
    const double* values = &grid.coordinates[axis * count];
    const auto [low, high] = std::minmax_element(values, values + count);
    least_width = std::min(least_width, *high - *low);
  }
  const Layers layers(grid.extent, normal.index_axis);
  for (int axis = 0; axis < 3; ++axis) {
    const double* values = &grid.coordinates[axis * count];
    for (std::size_t node = 0; node < count; ++node) {
      const std::size_t twin =
          axis == normal.coordinate ? layers.corner(node) : layers.original(node);
      if (std::abs(values[node] - values[twin]) > coordinate_tolerance * least_width) return false;
    }
  }
  return true;
}

bool is_constant_along(const Samples& samples, int axis) {
  const std::vector<double>& values = samples.values;
  double largest = 0;
  for (const double value : values) {
    if (std::isfinite(value)) largest = std::max(largest, std::abs(value));
  }
  const Layers layers(samples.extent, axis);
  for (std::size_t node = 0; node < values.size(); ++node) {
    const double difference = values[node] - values[layers.original(node)];
    if (std::abs(difference) > value_tolerance * largest) return false;
  }
  return true;
}

std::string shape_of(Extent extent) {
  return fmt::format("{} x {} x {}", extent.nx(), extent.ny(), extent.nz());
}

}  // namespace

std::optional<Normal> normal_of(const GridNodes& grid) {
  std::vector<Normal> normals;
  for (const int index_axis : {2, 1, 0}) {
    for (const int coordinate : {2, 1, 0}) {
      const Normal normal{index_axis, coordinate};
      if (has_normal(grid, normal)) normals.push_back(normal);
    }
  }
  if (normals.empty()) return std::nullopt;
  const auto layers = [&](Normal normal) { return grid.extent[normal.index_axis]; };
  const Normal thinnest = *std::min_element(
      normals.begin(), normals.end(), [&](Normal a, Normal b) { return layers(a) < layers(b); });
  if (normals.size() > 1 && layers(thinnest) > 2) return std::nullopt;
  return thinnest;
}

GridNodes flattened(const GridNodes& grid, Normal normal) {
  const Layers layers(grid.extent, normal.index_axis);
  GridNodes plane{layers.layer_extent(), {}, {}};
  plane.coordinates.reserve(2 * plane.extent.count());
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == normal.coordinate) continue;
    layers.append_first(&grid.coordinates[axis * grid.extent.count()], plane.coordinates);
  }
  if (!grid.blanked.empty()) plane.blanked.resize(plane.extent.count());
  for (std::size_t node = 0; node < grid.blanked.size(); ++node) {
    if (grid.blanked[node]) plane.blanked[layers.place_in_layer(node)] = true;
  }
  return plane;
}

void require_finite(const GridNodes& grid) {
  const std::size_t count = grid.extent.count();
  for (std::size_t n = 0; n < grid.coordinates.size(); ++n) {
    if (std::isfinite(grid.coordinates[n])) continue;
    const std::size_t row = n % count / grid.extent.nx();
    throw InputError(fmt::format("{} is not finite at node ({}, {}, {}), counted from 1",
                                 "xyz"[n / count], n % grid.extent.nx() + 1,
                                 row % grid.extent.ny() + 1, row / grid.extent.ny() + 1));
  }
}

GridNodes simplest_form(GridNodes grid) {
  require_finite(grid);
  if (grid.coordinates.size() < 3 * grid.extent.count()) return grid;
  if (const auto normal = normal_of(grid)) return flattened(grid, *normal);
  if (std::min({grid.extent.nx(), grid.extent.ny(), grid.extent.nz()}) > 1) return grid;
  throw InputError(fmt::format("its {} nodes do not lie in a plane of constant x, y or z",
                               shape_of(grid.extent)));
}

Samples reduced(Samples samples, int dimensions, std::optional<int> across) {
  const Extent stored = samples.extent;
  std::vector<int> counts;
  for (int axis = 0; axis < 3; ++axis) {
    if (stored[axis] > 1) counts.push_back(stored[axis]);
  }
  if (static_cast<int>(counts.size()) == dimensions) {
    counts.resize(3, 1);
    return {Extent(counts[0], counts[1], counts[2]), std::move(samples.values)};
  }
  if (counts.size() != 3 || dimensions != 2) {
    throw InputError(
        fmt::format("it has {} values, but a {}D field is needed", shape_of(stored), dimensions));
  }
  std::optional<int> thinnest;
  for (const int axis : {2, 1, 0}) {
    if (axis != across.value_or(axis) || !is_constant_along(samples, axis)) continue;
    if (!thinnest || stored[axis] < stored[*thinnest]) thinnest = axis;
  }
  if (!thinnest) {
    throw InputError(fmt::format(
        "its {} values differ from layer to layer, but a 2D field is needed", shape_of(stored)));
  }
  const Layers layers(stored, *thinnest);
  Samples layer{layers.layer_extent(), {}};
  layers.append_first(samples.values.data(), layer.values);
  return layer;
}

}  // namespace kinemesh
