// What a reduction returns, and how it combines two values.
#pragma once

#include <array>
#include <cfloat>
#include <cmath>

#include "kernels/core/field.hpp"

namespace kinemesh {

template <int N>
struct Values {
  double value[N];

  KINEMESH_FUNCTION double& operator[](int n) { return value[n]; }
  KINEMESH_FUNCTION double operator[](int n) const { return value[n]; }
};

/// Lets a kernel return a plain number where one value is reduced.
KINEMESH_FUNCTION Values<1> as_values(double value) { return {{value}}; }
template <int N>
KINEMESH_FUNCTION Values<N> as_values(const Values<N>& values) {
  return values;
}

/// A result so far, and what rounding has taken from it. The order in which such sums are joined
/// does not show in the total.
struct Partial {
  double value;
  double remainder;

  double total() const { return std::isfinite(value) ? value + remainder : value; }
};

enum class ReducerKind { sum, min, max };

struct Sum {
  static constexpr ReducerKind kind = ReducerKind::sum;
  static constexpr double identity = 0;
  KINEMESH_FUNCTION static double join(double a, double b) { return a + b; }
};

/// Min and Max keep a NaN, so that a check on their result cannot pass over one.
struct Min {
  static constexpr ReducerKind kind = ReducerKind::min;
  static constexpr double identity = DBL_MAX;
  KINEMESH_FUNCTION static double join(double a, double b) { return b < a || b != b ? b : a; }
};

struct Max {
  static constexpr ReducerKind kind = ReducerKind::max;
  static constexpr double identity = -DBL_MAX;
  KINEMESH_FUNCTION static double join(double a, double b) { return b > a || b != b ? b : a; }
};

template <class Reducer>
Partial joined(Partial a, Partial b) {
  const double value = Reducer::join(a.value, b.value);
  if (Reducer::kind != ReducerKind::sum) return {value, 0};
  const double of_b = value - a.value;  // Knuth's two-sum
  return {value, (a.remainder + b.remainder) + ((a.value - (value - of_b)) + (b.value - of_b))};
}

template <int N>
using Partials = std::array<Partial, N>;

template <int N>
Partials<N> as_partials(const Values<N>& values) {
  Partials<N> partials;
  for (int n = 0; n < N; ++n) partials[n] = {values[n], 0};
  return partials;
}

}  // namespace kinemesh
