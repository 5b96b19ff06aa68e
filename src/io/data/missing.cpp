#include "io/data/missing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// With either sign. The last three are those of Surfer, NetCDF and single precision.
constexpr double customary_marks[] = {999,
                                      999.9,
                                      999.25,
                                      999.99,
                                      9999,
                                      9999.9,
                                      9999.99,
                                      99999,
                                      999999,
                                      32767,
                                      32768,
                                      1e20,
                                      1e30,
                                      1e34,
                                      1e35,
                                      1e36,
                                      1.70141e38,
                                      9.969209968386869e36,
                                      3.4028234663852886e38};

/// The file may hold the mark in single precision, or with the seven digits of that.
bool matches(double value, double mark) {
  if (value == mark) return true;
  const bool is_exact_in_any_file = mark == std::floor(mark) && std::abs(mark) < 1 << 24;
  return !is_exact_in_any_file && std::abs(value - mark) <= 2e-7 * std::abs(mark);
}

std::string place_of(std::size_t index, const Samples& samples) {
  const Extent extent = samples.extent;
  return fmt::format("{}row {}, column {} (counted from 0)",
                     extent.is_solid() ? fmt::format("layer {}, ", index / samples.stride(2)) : "",
                     index / extent.nx() % extent.ny(), index % extent.nx());
}

template <class Visit>
void for_each_neighbour(const Samples& samples, std::size_t index, const Visit& visit) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t step = samples.stride(axis);
    const int place = static_cast<int>(index / step % samples.extent[axis]);
    if (place > 0) visit(index - step);
    if (place + 1 < samples.extent[axis]) visit(index + step);
  }
}

/// Each gap closes from its rim inwards, one layer of samples at a time.
void close_gaps(Samples& samples) {
  std::vector<double>& values = samples.values;
  std::vector<bool> known(values.size());
  for (std::size_t index = 0; index < values.size(); ++index)
    known[index] = !std::isnan(values[index]);
  std::deque<std::size_t> rim;
  const auto add_to_rim = [&](std::size_t index) {
    if (!std::isnan(values[index])) return;
    values[index] = 0;
    rim.push_back(index);
  };
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (known[index]) continue;
    for_each_neighbour(samples, index, [&](std::size_t other) {
      if (known[other]) add_to_rim(index);
    });
  }
  while (!rim.empty()) {
    for (const std::size_t index : rim) {
      int count = 0;
      double& mean = values[index];
      for_each_neighbour(samples, index, [&](std::size_t other) {
        if (known[other]) mean += (values[other] - mean) / ++count;
      });
    }
    for (std::size_t left = rim.size(); left > 0; --left, rim.pop_front()) {
      known[rim.front()] = true;
      for_each_neighbour(samples, rim.front(), add_to_rim);
    }
  }
}

}  // namespace

std::vector<double> guess_marks(const std::vector<double>& values, Notes& notes) {
  const auto bounds_without = [&](double left_out) {
    std::pair<double, double> bounds{infinity, -infinity};
    for (const double value : values) {
      if (value == left_out) continue;
      bounds = {std::min(bounds.first, value), std::max(bounds.second, value)};  // these skip NaN
    }
    return bounds;
  };
  const auto [lowest, highest] = bounds_without(infinity);
  for (const double extreme : {lowest, highest}) {
    const auto is_extreme = [&](double mark) { return matches(std::abs(extreme), mark); };
    if (std::none_of(std::begin(customary_marks), std::end(customary_marks), is_extreme)) continue;
    const auto [low, high] = bounds_without(extreme);
    if (low > high) break;
    if (std::max(low - extreme, extreme - high) > high - low) {
      notes.push_back(fmt::format(
          "{:.7g} was taken to mark missing values; if it is a value, give the field missing = []",
          extreme));
      return {extreme};
    }
    notes.push_back(fmt::format(
        "{0:.7g} was read as a value; if it marks missing ones, give the field missing = {0:.7g}",
        extreme));
  }
  return {};
}

void fill_missing(Samples& samples, const std::optional<std::vector<double>>& marks, Notes& notes) {
  const std::vector<double> all_marks = marks ? *marks : guess_marks(samples.values, notes);
  std::size_t count = 0;
  for (double& value : samples.values) {
    if (std::isinf(value)) {
      throw InputError(fmt::format("the value in {} is infinite",
                                   place_of(&value - samples.values.data(), samples)));
    }
    for (const double mark : all_marks) {
      if (matches(value, mark)) value = std::numeric_limits<double>::quiet_NaN();
    }
    count += std::isnan(value);
  }
  if (count == 0) return;
  if (count == samples.values.size()) throw InputError("all its values are missing");
  close_gaps(samples);
  notes.push_back(
      fmt::format("{} of {} values {} missing, and filled with the mean of the neighbours", count,
                  samples.values.size(), count == 1 ? "is" : "are"));
}

}  // namespace kinemesh
