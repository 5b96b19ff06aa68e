#include "coupled/jacobian.hpp"

#include <algorithm>
#include <cstdlib>

namespace kinemesh {
namespace {

/// Each block takes the first colour that no neighbour of a neighbour has.
std::vector<int> colours_for(const Pattern& pattern) {
  std::vector<int> colours(pattern.neighbours.size(), -1);
  std::vector<int> taken;
  for (std::size_t block = 0; block < colours.size(); ++block) {
    taken.clear();
    for (const int row : pattern.neighbours[block]) {
      for (const int other : pattern.neighbours[row]) taken.push_back(colours[other]);
    }
    int colour = 0;
    while (std::find(taken.begin(), taken.end(), colour) != taken.end()) ++colour;
    colours[block] = colour;
  }
  return colours;
}

}  // namespace

Jacobian::Jacobian(const Dae& dae)
    : dae_(dae),
      pattern_(dae.pattern()),
      colours_(colours_for(pattern_)),

      y_(pattern_.size()),
      rates_(pattern_.size()),
      residual_(pattern_.size()) {
  for (int column = 0; column < pattern_.size(); ++column) {
    const std::size_t sweep = direction_of(column) / Dual::directions;
    sweeps_.resize(std::max(sweeps_.size(), sweep + 1));
    sweeps_[sweep].push_back(column);
  }
}

int Jacobian::half_bandwidth() const {
  int reach = 0;
  for (int block = 0; block < static_cast<int>(colours_.size()); ++block) {
    for (const int other : pattern_.neighbours[block])
      reach = std::max(reach, std::abs(other - block));
  }
  return (reach + 1) * pattern_.width - 1;
}

bool Jacobian::evaluate(double time, const double* y, const double* rates, double by_y,
                        double by_rates, Factors& matrix) {
  const int width = pattern_.width;
  std::copy_n(y, y_.size(), y_.begin());
  std::copy_n(rates, rates_.size(), rates_.begin());
  for (const std::vector<int>& columns : sweeps_) {
    for (const int column : columns) {
      y_[column].slopes[slot_of(column)] = by_y;
      rates_[column].slopes[slot_of(column)] = by_rates;
    }
    if (!dae_.evaluate(time, y_.data(), rates_.data(), residual_.data())) return false;
    for (const int column : columns) {
      const int slot = slot_of(column);
      y_[column].slopes[slot] = rates_[column].slopes[slot] = 0;
      for (const int block : pattern_.neighbours[column / width]) {
        for (int row = block * width; row < (block + 1) * width; ++row) {
          const double value = residual_[row].slopes[slot];
          if (value != 0 || row == column) matrix.store(row, column, value);
        }
      }
    }
  }
  return true;
}

}  // namespace kinemesh
