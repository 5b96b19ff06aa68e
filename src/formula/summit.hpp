#pragma once

#include <array>

#include "formula/survey.hpp"

namespace kinemesh {

/// Where a function of x, y and t is largest in magnitude.
struct Summit {
  double height = 0;
  /// For each of x, y and t, about the share of the region over which it keeps half its height.
  std::array<double, 3> shares{1, 1, 1};
};

/// Found by following the function's bounds, so a narrow one is not missed. The height is a value
/// that the function takes, though a higher one may lie elsewhere. It is zero for a pole.
Summit summit_of(const Expression& function, const Region& region);

}  // namespace kinemesh
