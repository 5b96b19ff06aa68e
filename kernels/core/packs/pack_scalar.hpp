// The packs of pack.hpp with one lane, for loops that give every index its own thread.
#pragma once

#include <cmath>
#include <cstdint>

#include "kernels/core/loop.hpp"

namespace kinemesh::pack {

inline constexpr int width = 1;

using Real = float;
using Int = std::int32_t;
using Word = std::uint32_t;
using Mask = bool;

struct Quad {
  Real value[4];
};

struct Octet {
  Quad front;
  Quad back;
};

template <class To, class From>
KINEMESH_FUNCTION To same_bits(From from) {
  To to;
  __builtin_memcpy(&to, &from, sizeof(To));
  return to;
}

KINEMESH_FUNCTION Int lane_numbers() { return 0; }
template <class T>
KINEMESH_FUNCTION T lane_of(T a, int /*lane*/) {
  return a;
}
KINEMESH_FUNCTION Real to_real(Int a) { return static_cast<Real>(a); }
KINEMESH_FUNCTION Int to_int(Real a) { return static_cast<Int>(a); }
KINEMESH_FUNCTION Real choose(Mask mask, Real a, Real b) { return mask ? a : b; }
KINEMESH_FUNCTION Real min(Real a, Real b) { return a < b ? a : b; }
KINEMESH_FUNCTION Real max(Real a, Real b) { return b < a ? a : b; }
KINEMESH_FUNCTION Real floor(Real a) { return ::floorf(a); }
KINEMESH_FUNCTION Real sqrt(Real a) { return ::sqrtf(a); }
KINEMESH_FUNCTION bool any(Mask mask) { return mask; }

KINEMESH_FUNCTION Quad load_quad(const FieldView<const float>& table, Int i, Int j, int di,
                                 int dj) {
  Quad quad{};
  for (int n = 0; n < 4; ++n) quad.value[n] = table(i + di + n, j + dj);
  return quad;
}

KINEMESH_FUNCTION Octet blend_rows(const FieldView<const float>& table, Int i, Int j,
                                   const Quad& weights) {
  Octet sums{};
  for (int row = 0; row < 4; ++row) {
    for (int n = 0; n < 4; ++n) {
      sums.front.value[n] += weights.value[row] * table(i + n, j + row);
      sums.back.value[n] += weights.value[row] * table(i + 4 + n, j + row);
    }
  }
  return sums;
}

template <class Functor>
void for_each_pack(const char* label, const Box& box, double /*work*/, const Functor& functor) {
  for_each(label, box, functor);
}

}  // namespace kinemesh::pack
