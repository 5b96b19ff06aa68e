#pragma once

#include "kernels/core/math.hpp"

namespace kinemesh::kernels {

/// The least of four differences in a row if their signs alternate; otherwise not positive.
/// value(n) is that of the node n places on, from -2 to 2.
template <class Value>
KINEMESH_FUNCTION double zigzag_of(const Value& value) {
  const auto rise = [&](int n) { return value(n + 1) - value(n); };
  const double sign = rise(0) > 0 ? 1 : -1;
  return min(min(sign * rise(-2), -sign * rise(-1)), min(sign * rise(0), -sign * rise(1)));
}

/// The largest swing of a field where it turns at three nodes in a row, as no resolved wave does.
double largest_zigzag(ConstField field);

}  // namespace kinemesh::kernels
