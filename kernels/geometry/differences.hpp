// Applies a difference formula along one axis.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

inline constexpr int widest_formula = 9;

/// Along a long row, so many count as near each wall. They fill the lanes of a SIMD register.
inline constexpr int results_near_walls = 8;

/// Of the formulas that end on the faces.
constexpr int width_near_walls(int centred) { return centred == 4 ? 5 : centred; }

/// A constant comes through with all its bits, or as an exact zero.
struct LineFormula {
  int first = 0;  ///< of the centred sources, counted from the result
  int width = 0;
  double weights[widest_formula] = {};
  bool is_difference = false;  ///< whether those add up to 0, or else to 1
  Span inner;                  ///< the results that are centred
  Span results;
  Index<2> windows{};  ///< the first source of the other results, at each wall
  /// For each of those in turn, a column: the sum of its weights, and the weights.
  ConstField near_walls;
};

/// Writes the results in `box`. The source must have its seams joined.
void apply_formula(int axis, const LineFormula& formula, const Box& box, ConstField source,
                   Field result);

}  // namespace kinemesh::kernels
