// A pair of Runge-Kutta methods of order two with the same stage times. The explicit one is
// SSPRK(3,2), a mean of Euler steps of half the length, which keeps their bounds. The implicit one
// is L-stable. Row s makes stage s + 1 from the rates so far; the last makes the step's result.
#pragma once

namespace kinemesh::imex2 {

inline constexpr int stages = 3;

inline constexpr double c[stages] = {0.5, 1, 1};

/// The explicit method weighs all rates so far alike.
inline constexpr double explicit_weight[stages] = {0.5, 0.5, 1.0 / 3};

/// The implicit method's weights of the rates so far, and of the new stage's own.
inline constexpr double implicit_weights[stages][stages] = {{0}, {0, 0.5}, {0, 1, -0.5}};
inline constexpr double gamma = 0.5;

/// By how much the explicit method errs in t^2, for t from 0 to 1.
inline constexpr double excess[stages] = {-0.25, -0.5, 0};

/// The second difference of the rates estimates the local error of either method.
inline constexpr double error_weights[stages] = {1.0 / 3, -2.0 / 3, 1.0 / 3};

}  // namespace kinemesh::imex2
