// Batches of one index, for loops that give every index its own thread.
#pragma once

#include <cstdint>

#include "kernels/core/field.hpp"

namespace kinemesh {

inline constexpr int batch_width = 1;

struct Batch {
  int i;
  int j;
  int c;
  static constexpr int count = 1;

  template <class Functor>
  KINEMESH_FUNCTION void each(const Functor& functor) const {
    functor(0);
  }

  template <class T, class Even, class Odd>
  KINEMESH_FUNCTION void deal(const T* values, const Even& even, const Odd& odd) const {
    i % 2 == 0 ? even(i / 2, *values) : odd(i / 2, *values);
  }
};

/// Neighbouring indices lie side by side in memory, so their accesses coalesce.
KINEMESH_FUNCTION Batch unflatten(const Box& box, std::int64_t index) {
  const int width = box.i1 - box.i0;
  const int row = static_cast<int>(index / width);
  int j = row / box.components;
  if (box.layers > 1) j += j / (box.j1 - box.j0) * (box.layer_rows - (box.j1 - box.j0));
  return {box.i0 + static_cast<int>(index - std::int64_t{row} * width), box.j0 + j,
          row % box.components};
}

}  // namespace kinemesh
