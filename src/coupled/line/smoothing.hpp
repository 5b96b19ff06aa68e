// Smoothing of a monitor, with one value in each cell.
#pragma once

#include "coupled/dual.hpp"
#include "problem/monitor_settings.hpp"

namespace kinemesh::line {

/// Solves s - gamma (second difference of s) = values, Huang and Russell (74).
Column<double> smoothed(const Column<double>& values, double gamma, bool periodic);

/// The weighted mean over `ip` cells each way, Soheili and Ameri, section IV.
template <class Number>
Column<Number> averaged(Column<Number> values, const Smoothing& smoothing, bool periodic) {
  if (smoothing.ip == 0) return values;
  const auto cells = static_cast<int>(values.size());
  Column<Number> result = values;
  for (int j = 0; j < cells; ++j) {
    double weight = 1;
    double weights = 1;
    for (int distance = 1; distance <= std::min(smoothing.ip, cells); ++distance) {
      weight *= smoothing.gamma / (smoothing.gamma + 1);
      for (const int other : {j - distance, j + distance}) {
        if (!periodic && (other < 0 || other >= cells)) continue;
        result[j] += weight * values[(other + cells) % cells];
        weights += weight;
      }
    }
    result[j] = result[j] / weights;
  }
  return result;
}

}  // namespace kinemesh::line
