// Applies a difference formula along one axis.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

inline constexpr int widest_formula = 9;

/// Of the formulas that end on the faces.
constexpr int width_near_walls(int centred) { return centred == 4 ? 5 : centred; }

/// A constant comes through with all its bits, or as an exact zero.
struct LineFormula {
  int first = 0;  ///< of the centred sources, counted from the result
  int width = 0;
  double weights[widest_formula] = {};
  bool is_difference = false;  ///< whether those add up to 0, or else to 1
  Span inner;                  ///< the results that are centred
  int first_result = 0;
  /// For each other result in turn, a row: the index of its first source, the sum of its weights,
  /// and those.
  ConstField near_walls;
};

/// Writes the results in `box`. The source must have its seams joined.
void apply_formula(int axis, const LineFormula& formula, const Box& box, ConstField source,
                   Field result);

}  // namespace kinemesh::kernels
