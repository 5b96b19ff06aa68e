// Batches of one index, for loops that give every index its own thread.
#pragma once

#include <cstdint>

#include "kernels/core/functor.hpp"

namespace kinemesh {

inline constexpr int batch_width = 1;

struct Batch {
  int i;
  int j;
  int k;
  int c;
  static constexpr int count = 1;

  KINEMESH_FUNCTION Index<3> node(int /*lane*/ = 0) const { return {i, j, k}; }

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
  const int width = box[0].size();
  const int run = static_cast<int>(index / width);
  const int row = run / box.components;
  const int layer = box[2].size() > 1 ? row / box[1].size() : 0;
  return {box[0].first + static_cast<int>(index - std::int64_t{run} * width),
          box[1].first + row - layer * box[1].size(), box[2].first + layer, run % box.components};
}

}  // namespace kinemesh
