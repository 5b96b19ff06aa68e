// Smoothing of a monitor along a line, on the host.
#pragma once

#include <vector>

#include "problem/monitor_settings.hpp"

namespace kinemesh {

/// Solves s - gamma (second difference of s) = values, Huang and Russell (74).
std::vector<double> smoothed(const std::vector<double>& values, double gamma, bool periodic);

/// Calls visit(other, weight) for the terms of Soheili and Ameri's mean round an index, section IV.
/// They end at a wall, and go on across a seam.
template <class Visit>
void for_each_in_mean(const Smoothing& smoothing, int count, bool periodic, int index,
                      const Visit& visit) {
  double weight = 1;
  visit(index % count, weight);
  for (int distance = 1; distance <= smoothing.ip; ++distance) {
    weight *= smoothing.gamma / (smoothing.gamma + 1);
    for (const int other : {index - distance, index + distance}) {
      if (periodic || (other >= 0 && other < count)) visit((other % count + count) % count, weight);
    }
  }
}

template <class Number>
std::vector<Number> averaged(std::vector<Number> values, Smoothing smoothing, bool periodic) {
  if (smoothing.ip == 0) return values;
  const auto cells = static_cast<int>(values.size());
  smoothing.ip = std::min(smoothing.ip, cells);
  std::vector<Number> result(cells);
  for (int j = 0; j < cells; ++j) {
    double weights = 0;
    for_each_in_mean(smoothing, cells, periodic, j, [&](int other, double weight) {
      result[j] += weight * values[other];
      weights += weight;
    });
    result[j] = result[j] / weights;
  }
  return result;
}

}  // namespace kinemesh
