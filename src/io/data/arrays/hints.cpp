#include "io/data/arrays/hints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/arrays/circle.hpp"
#include "io/data/arrays/orientation.hpp"
#include "io/data/arrays/packing.hpp"
#include "io/data/text/letters.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

using Names = std::vector<std::string>;

/// Those of GDAL, rasterio, Matplotlib and VTK, and what people write themselves.
constexpr const char* frame_attributes[] = {
    "GeoTransform", "geotransform", "transform", "extent", "bbox",  "origin", "spacing",
    "cellsize",     "x0",           "dx",        "xmin",   "x_min", "xlim",   "x_range"};

/// Also as longitudes that jump by 360.
bool is_ordered(std::vector<double> line) {
  if (is_monotonic(line)) return true;
  for (std::size_t n = 1; n < line.size(); ++n) {
    if (std::abs(line[n]) > full_circle) return false;
    line[n] = image_near(line[n - 1], line[n]);
  }
  return is_monotonic(line);
}

/// Whether its middle line along that axis of the field's array ascends or descends.
bool runs_along(const ArrayFile& file, const Candidate& candidate, const FieldArray& field,
                std::size_t axis) {
  Slice line(candidate.entry.shape);
  if (candidate.is_loose) {
    if (!field.fits(candidate.length(), axis, 0)) return false;
  } else {
    if (std::count(candidate.axes.begin(), candidate.axes.end(), axis) == 0) return false;
    const std::vector<std::size_t> own = line.free_axes();
    for (std::size_t n = 0; n < own.size(); ++n) {
      if (candidate.axes[n] != axis) line.fix(own[n], line.shape[own[n]] / 2);
    }
  }
  try {
    return is_ordered(read_unpacked(file, candidate.entry.name, line));
  } catch (const InputError&) {
    return false;  // such as text, which the field does not need
  }
}

/// Arrays that may be coordinates, though no name says which: those that the field lists, or else
/// one that ascends or descends for each of its axes.
Names lookalikes(const ArrayFile& file, const FieldArray& field, const Survey& survey) {
  const std::vector<Candidate>& all = survey.candidates;
  Names names;
  for (const Candidate& candidate : all) {
    if (candidate.evidence == Evidence::listed) names.push_back(candidate.entry.name);
  }
  if (!names.empty()) return names;
  for (const std::size_t axis : field.axes) {
    const auto found = std::find_if(all.begin(), all.end(), [&](const Candidate& candidate) {
      return !text::is_among(candidate.entry.name, names) &&
             runs_along(file, candidate, field, axis);
    });
    if (found == all.end()) return {};
    names.push_back(found->entry.name);
  }
  return names;
}

/// The arrays and attributes that give the corners of a map, its spacing or its transform.
Names frames(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
             const FieldArray& field) {
  Names names;
  for (const ArrayEntry& array : arrays) {
    if (array.shape != field.entry.shape && names_frame(base_name(array.name)))
      names.push_back(array.name);
  }
  const std::set<std::string> mappings = listed_in(file, field.entry.name, "grid_mapping");
  for (const ArrayEntry& array : arrays) {
    if (array.name != field.entry.name && mappings.count(array.name) == 0) continue;
    for (const char* attribute : frame_attributes) {
      if (!file.text(array.name, attribute).empty() || !file.numbers(array.name, attribute).empty())
        names.push_back(array.name + ":" + attribute);
    }
  }
  return names;
}

}  // namespace

void note_hints(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                const FieldArray& field, const std::vector<std::string>& misfits,
                const Survey& survey, Notes& notes) {
  if (!misfits.empty()) {
    notes.push_back(fmt::format(
        "the coordinates {} are absent or do not have the shape of '{}', so its samples lie in the "
        "order of their indices",
        fmt::join(misfits, ", "), field.entry.name));
    return;
  }
  const std::string fact =
      fmt::format("'{}' has no coordinates, so its samples lie in the order of their indices",
                  field.entry.name);
  const char* wanted =
      std::array{"name x", "names x and y", "names x, y and z"}.at(field.axes.size() - 1);
  if (const Names names = lookalikes(file, field, survey); !names.empty()) {
    notes.push_back(
        fmt::format("{}; to place them by {}, use the {}", fact, fmt::join(names, ", "), wanted));
  } else if (const Names unread = frames(file, arrays, field); !unread.empty()) {
    notes.push_back(
        fmt::format("{}, whatever {} may say; to place them, save coordinates under the {}", fact,
                    fmt::join(unread, ", "), wanted));
  }
}

}  // namespace kinemesh
