#include "io/data/table/points.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/data/table/rows.hpp"
#include "io/input_file.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::table {
namespace {

/// Coordinates that differ by less than this share of the largest are one.
constexpr double rounding = 1e-12;

/// Gathers the coordinates along one axis, in memory for the distinct ones only.
class Coordinates {
 public:
  void add(double value) {
    if (std::binary_search(values_.begin(), values_.begin() + sorted_, value)) return;
    values_.push_back(value);
    if (values_.size() > 2 * sorted_) sort();
  }

  std::size_t least_count() const { return sorted_; }

  /// The lowest stands for those that differ from it by rounding.
  std::vector<double> ascending() && {
    sort();
    return std::move(values_);
  }

 private:
  void sort() {
    std::sort(values_.begin(), values_.end());
    const double tolerance = rounding * std::max(-values_.front(), values_.back());
    const auto coincide = [&](double kept, double next) { return next - kept <= tolerance; };
    values_.erase(std::unique(values_.begin(), values_.end(), coincide), values_.end());
    sorted_ = values_.size();
  }

  std::vector<double> values_;
  std::size_t sorted_ = 0;
};

double coordinate(Rows& rows, const PointColumns& columns, std::size_t axis) {
  const double value = rows.number(columns.coordinates[axis]);
  if (std::isnan(value)) rows.fail(fmt::format("its {} is missing", "xyz"[axis]));
  return value;
}

std::size_t nearest(const std::vector<double>& axis, double value) {
  const auto above = std::lower_bound(axis.begin() + 1, axis.end() - 1, value);
  return above - axis.begin() - (value - above[-1] < *above - value);
}

[[noreturn]] void refuse_scattered() {
  throw InputError(
      "its points are scattered, but must fill more than a quarter of a rectangular lattice");
}

/// The first pass: samples that are all missing.
Samples find_lattice(std::istream& input, const Layout& layout, const PointColumns& columns) {
  const std::size_t dimensions = columns.coordinates.size();
  const double least_share = columns.guessed ? 0.75 : 0.25;
  const double most_rows = bytes_left(rewound(input)) / 2.0;
  std::array<Coordinates, 3> along;
  double row_count = 0;
  for (Rows rows(input, layout); rows.next(); ++row_count) {
    double points = 1;
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      along.at(axis).add(coordinate(rows, columns, axis));
      points *= along.at(axis).least_count();
    }
    if (least_share * points >= most_rows) refuse_scattered();
  }
  Samples samples;
  Claim claim;
  double points = 1;
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    if (along.at(axis).least_count() == 0) throw InputError("it has no rows of numbers");
    samples.axes.at(axis) = std::move(along.at(axis)).ascending();
    points *= claim.counts.emplace_back(samples.axes.at(axis).size());
    if (claim.counts.back() < 2)
      throw InputError(fmt::format("all its rows have the same {}", "xyz"[axis]));
  }
  if (least_share * points >= row_count) refuse_scattered();
  samples.extent = checked_extent(claim);
  samples.values.assign(samples.extent.count(), std::numeric_limits<double>::quiet_NaN());
  return samples;
}

}  // namespace

Samples read_points(std::istream& input, const Layout& layout, const PointColumns& columns,
                    Notes& notes) {
  Samples samples = find_lattice(input, layout, columns);
  Rows rows(input, layout);
  std::vector<double> point(columns.coordinates.size());
  while (rows.next()) {
    std::size_t index = 0;
    for (std::size_t axis = point.size(); axis-- > 0;) {
      const std::vector<double>& along = samples.axes.at(axis);
      point[axis] = coordinate(rows, columns, axis);
      index = index * along.size() + nearest(along, point[axis]);
    }
    const double value = rows.number(columns.value);
    if (std::isnan(value)) continue;
    double& sample = samples.values[index];
    if (!std::isnan(sample) && (sample != value || columns.guessed)) {
      rows.fail(fmt::format("the point ({}) has the value {}, but in an earlier row {}",
                            fmt::join(point, ", "), value, sample));
    }
    sample = value;
  }
  rows.add_notes(notes);
  return samples;
}

}  // namespace kinemesh::table
