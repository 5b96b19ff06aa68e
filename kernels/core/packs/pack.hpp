// Numbers that stand for several lanes at once: SIMD registers on a CPU, and a plain scalar on a
// GPU and in the checking build. Code that uses them reads the same for both.
//
//   Real, Int, Word, Mask   `width` floats, signed and unsigned integers, and truth values
//   Pair                    a vector of two Reals
//   load_quad, blend_rows   read a table, at another place in each lane
//   for_each_pack           the loop that hands out `width` indices at a time
#pragma once

#include <Kokkos_Macros.hpp>

#if defined(KINEMESH_CHECKED) || defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define KINEMESH_SCALAR_PACK
#include "kernels/core/packs/pack_scalar.hpp"
#else
#include "kernels/core/packs/pack_simd.hpp"
#endif

namespace kinemesh::pack {

struct Pair {
  Real i;
  Real j;
};

KINEMESH_FUNCTION Pair operator+(const Pair& a, const Pair& b) { return {a.i + b.i, a.j + b.j}; }
KINEMESH_FUNCTION Pair operator-(const Pair& a, const Pair& b) { return {a.i - b.i, a.j - b.j}; }
KINEMESH_FUNCTION Pair operator*(const Real& s, const Pair& a) { return {s * a.i, s * a.j}; }
KINEMESH_FUNCTION Pair choose(const Mask& mask, const Pair& a, const Pair& b) {
  return {choose(mask, a.i, b.i), choose(mask, a.j, b.j)};
}

}  // namespace kinemesh::pack
