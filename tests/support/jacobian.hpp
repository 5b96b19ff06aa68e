#pragma once

#include <algorithm>
#include <cmath>

#include "coupled/jacobian.hpp"

namespace kinemesh::test {

struct Entries : Factors {
  explicit Entries(int size) : columns(size, Column<double>(size)) {}

  void clear() override {}
  void store(int row, int column, double value) override { columns[column][row] = value; }
  bool factorise() override { return false; }
  void solve(const double* /*right_side*/, double* /*solution*/) const override {}

  Columns<double> columns;
};

/// The largest relative difference between a system's Jacobian and difference quotients, over all
/// entries, those outside its pattern included.
inline double jacobian_defect(const Dae& system, double time, const Column<double>& y) {
  constexpr double by_rates = 7;
  constexpr double increment = 1e-7;
  const auto size = static_cast<int>(y.size());
  Column<double> rates(size);
  for (int k = 0; k < size; ++k) rates[k] = std::sin(k);

  Entries entries(size);
  if (!Jacobian(system).evaluate(time, y.data(), rates.data(), 1, by_rates, entries))
    return HUGE_VAL;
  const Columns<double>& exact = entries.columns;

  const auto shifted = [&](int column, double shift) {
    Column<double> values = y;
    Column<double> their_rates = rates;
    Column<double> residual(size);
    values[column] += shift;
    their_rates[column] += by_rates * shift;
    system.evaluate(time, values.data(), their_rates.data(), residual.data());
    return residual;
  };
  double worst = 0;
  for (int column = 0; column < size; ++column) {
    const Column<double> above = shifted(column, increment);
    const Column<double> below = shifted(column, -increment);
    for (int row = 0; row < size; ++row) {
      const double quotient = (above[row] - below[row]) / (2 * increment);
      worst = std::max(worst, std::abs(exact[column][row] - quotient) / (1 + std::abs(quotient)));
    }
  }
  return worst;
}

}  // namespace kinemesh::test
