#include "io/data/arrays/orientation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

/// The first value that breaks the order; the count if none does.
std::size_t end_of_order(const std::vector<double>& values) {
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (!std::isfinite(values[n])) return n;
    if (n > 0 && !(values[1] > values[0] ? values[n] > values[n - 1] : values[n] < values[n - 1]))
      return n;
  }
  return values.size();
}

void reverse_along(int axis, Samples& samples) {
  const std::size_t step = samples.stride(axis);
  const std::size_t run = step * samples.extent[axis];
  for (auto begin = samples.values.begin(); begin != samples.values.end(); begin += run) {
    for (auto low = begin, high = begin + run - step; low < high; low += step, high -= step)
      std::swap_ranges(low, low + step, high);
  }
  std::reverse(samples.axes.at(axis).begin(), samples.axes.at(axis).end());
}

}  // namespace

bool is_monotonic(const std::vector<double>& values) {
  return end_of_order(values) == values.size();
}

void permute_axes(Samples& samples, std::array<int, 3> source) {
  if (source == std::array{0, 1, 2}) return;
  const auto [x, y, z] = source;
  Samples turned{Extent(samples.extent[x], samples.extent[y], samples.extent[z]),
                 {},
                 {samples.axes.at(x), samples.axes.at(y), samples.axes.at(z)}};
  turned.values.reserve(samples.values.size());
  const std::size_t steps[] = {samples.stride(x), samples.stride(y), samples.stride(z)};
  for (int k = 0; k < turned.extent.nz(); ++k) {
    for (int j = 0; j < turned.extent.ny(); ++j) {
      for (int i = 0; i < turned.extent.nx(); ++i)
        turned.values.push_back(samples.values[i * steps[0] + j * steps[1] + k * steps[2]]);
    }
  }
  samples = std::move(turned);
}

void make_axes_ascend(Samples& samples) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& along = samples.axes.at(axis);
    if (const std::size_t place = end_of_order(along); place < along.size()) {
      throw InputError(fmt::format(
          "its coordinates along {} must ascend or descend, but number {} is {}{}", "xyz"[axis],
          place + 1, std::isnan(along[place]) ? "missing" : fmt::to_string(along[place]),
          place > 0 ? fmt::format(", after {}", along[place - 1]) : ""));
    }
    if (along.size() > 1 && along[1] < along[0]) reverse_along(axis, samples);
  }
}

}  // namespace kinemesh
