// Where a position lies among samples that have coordinates. Host and device share it.
#pragma once

#include <cmath>

#include "kernels/core/field.hpp"

namespace kinemesh {

struct SamplePlace {
  int cell;
  double offset;  ///< in the cell, from 0 to 1
  double slope;   ///< the offset's derivative
};

/// `coordinate(n)` ascends over at least two samples. A position beyond them stands for its image
/// if `period` is positive, and otherwise for the nearest sample.
template <class Coordinate>
KINEMESH_FUNCTION SamplePlace place_among(const Coordinate& coordinate, int count, double period,
                                          double position) {
  const double first = coordinate(0);
  const double last = coordinate(count - 1);
  if (period > 0 && (position < first || position > last)) {
    position -= period * std::floor((position - first) / period);
  }
  if (position < first) return {0, 0, 0};
  if (position > last) return {count - 2, 1, 0};
  int cell = 0;
  for (int end = count - 1; end - cell > 1;) {
    const int middle = cell + (end - cell) / 2;
    (coordinate(middle) <= position ? cell : end) = middle;
  }
  const double width = coordinate(cell + 1) - coordinate(cell);
  return {cell, (position - coordinate(cell)) / width, 1 / width};
}

}  // namespace kinemesh
