#include "io/data/arrays/flat_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/data/arrays/meaning.hpp"
#include "io/data/arrays/packing.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Pair = std::vector<double>;

constexpr const char* range_names[] = {"x_range", "y_range"};

bool has_pair(const std::vector<ArrayEntry>& arrays, const char* name) {
  return std::any_of(arrays.begin(), arrays.end(), [&](const ArrayEntry& array) {
    return array.name == name && array.shape == ArrayShape{2};
  });
}

Pair read_pair(const ArrayFile& file, const char* name) {
  return read_unpacked(file, name, Slice({2}));
}

/// 1 if the ranges end at the edges of cells, 0 if at the outermost samples.
int node_offset(const ArrayFile& file, const std::vector<ArrayEntry>& arrays, Extent extent,
                Notes& notes) {
  const auto spacing_fits = [&](int offset) {
    if (!has_pair(arrays, "spacing")) return false;
    const Pair spacing = read_pair(file, "spacing");
    for (const int axis : {0, 1}) {
      const Pair range = read_pair(file, range_names[axis]);
      const double intervals = (range[1] - range[0]) / spacing[axis];
      if (!(std::abs(intervals - (extent[axis] - 1 + offset)) < 0.05)) return false;
    }
    return true;
  };
  const std::vector<double> stated = file.numbers("z", "node_offset");
  if (stated.empty()) {
    if (spacing_fits(0) || spacing_fits(1)) return spacing_fits(1);
    throw InputError("z has no node_offset, and the spacing does not fit the ranges");
  }
  if (stated[0] != 0 && stated[0] != 1)
    throw InputError(fmt::format("its node_offset must be 0 or 1, not {}", stated[0]));
  const int offset = static_cast<int>(stated[0]);
  if (!spacing_fits(1 - offset)) return offset;
  notes.push_back(fmt::format("its node_offset of {} was taken as {}, which its spacing calls for",
                              offset, 1 - offset));
  return 1 - offset;
}

}  // namespace

bool is_flat_map(const std::vector<ArrayEntry>& arrays, const std::string& dataset) {
  const auto is_flat_z = [](const ArrayEntry& array) {
    return array.name == "z" && array.shape.size() == 1;
  };
  return (dataset.empty() || dataset == "z" || dataset == "/z") && has_pair(arrays, "dimension") &&
         has_pair(arrays, "x_range") && has_pair(arrays, "y_range") &&
         std::any_of(arrays.begin(), arrays.end(), is_flat_z);
}

FileField read_flat_map(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                        const Selection& selection, int dimensions, Notes& notes) {
  if (dimensions != 2)
    throw InputError(fmt::format("it is a 2D map of GMT, but the domain is {}D", dimensions));
  if (!selection.select.empty()) throw InputError("it holds one map, so leave out 'select'");
  const ArrayShape& flat = choose_array(arrays, "z", 1).shape;
  const Pair counts = read_pair(file, "dimension");
  const auto is_count = [](double n) { return n >= 1 && n < 1e18 && n == std::floor(n); };
  if (!is_count(counts[0]) || !is_count(counts[1]) || counts[0] * counts[1] != flat[0]) {
    throw InputError(fmt::format("its dimension is {} x {}, but z has {} values", counts[0],
                                 counts[1], flat[0]));
  }
  Samples samples{field_extent({std::uint64_t(counts[1]), std::uint64_t(counts[0])}, 2), {}};
  samples.values = naming_the_array("z", [&] { return read_unpacked(file, "z", Slice(flat)); });
  const int offset = node_offset(file, arrays, samples.extent, notes);
  for (const int axis : {0, 1}) {
    const Pair range = read_pair(file, range_names[axis]);
    if (!(range[0] < range[1]))
      throw InputError(fmt::format("its {} must ascend", range_names[axis]));
    const double spacing = (range[1] - range[0]) / (samples.extent[axis] - 1 + offset);
    for (int n = 0; n < samples.extent[axis]; ++n)
      samples.axes.at(axis).push_back(range[0] + (n + offset / 2.0) * spacing);
  }
  std::reverse(samples.axes[1].begin(), samples.axes[1].end());
  return {std::move(samples), meaning_of(file, "x_range").abscissa};
}

}  // namespace kinemesh
