// What has no operator on lanes, with AVX-512.
#pragma once

// GCC 12 takes the intrinsics' deliberately undefined operands for mistakes.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include "kernels/core/packs/lanes.hpp"

namespace kinemesh::pack {

inline Real min(const Real& a, const Real& b) {
  return Real::of([&](int n) { return _mm512_min_ps(a.part[n], b.part[n]); });
}

inline Real max(const Real& a, const Real& b) {
  return Real::of([&](int n) { return _mm512_max_ps(a.part[n], b.part[n]); });
}

inline Real floor(const Real& a) {
  return Real::of([&](int n) { return _mm512_floor_ps(a.part[n]); });
}

inline Real sqrt(const Real& a) {
  return Real::of([&](int n) { return _mm512_sqrt_ps(a.part[n]); });
}

inline bool any(const Mask& mask) {
  Mask::Register found{};
  for (const Mask::Register& part : mask.part) found |= part;
  return _mm512_movepi32_mask(__m512i(found)) != 0;
}

inline Product multiply(const Word& a, std::uint32_t factor) {
  const auto times_factor = [&](const Word& evens) {
    return Word::of(
        [&](int n) { return _mm512_mul_epu32(__m512i(evens.part[n]), _mm512_set1_epi64(factor)); });
  };
  const auto with_swapped = [](const Word& kept, __mmask16 replaced, const Word& other) {
    return Word::of([&](int n) {
      return _mm512_mask_shuffle_epi32(__m512i(kept.part[n]), replaced, __m512i(other.part[n]),
                                       _MM_PERM_CDAB);
    });
  };
  const Word even = times_factor(a);
  const Word odd =
      times_factor(Word::of([&](int n) { return _mm512_srli_epi64(__m512i(a.part[n]), 32); }));
  return {with_swapped(odd, 0x5555, even), with_swapped(even, 0xaaaa, odd)};
}

/// The four values from address(lane) on. A load for each lane and a transposition beat gathers.
template <class Address>
Quad transposed(const Address& address) {
  Quad quad;
#pragma GCC unroll 4
  for (int n = 0; n < registers; ++n) {
    const auto every_fourth = [&](int first) {
      const auto load = [&](int lane) {
        return _mm_loadu_ps(address(n * register_width + first + lane));
      };
      __m512 lanes = _mm512_castps128_ps512(load(0));
      lanes = _mm512_insertf32x4(lanes, load(4), 1);
      lanes = _mm512_insertf32x4(lanes, load(8), 2);
      return _mm512_insertf32x4(lanes, load(12), 3);
    };
    const __m512 rows[] = {every_fourth(0), every_fourth(1), every_fourth(2), every_fourth(3)};
    const __m512 front[] = {_mm512_unpacklo_ps(rows[0], rows[1]),
                            _mm512_unpacklo_ps(rows[2], rows[3])};
    const __m512 back[] = {_mm512_unpackhi_ps(rows[0], rows[1]),
                           _mm512_unpackhi_ps(rows[2], rows[3])};
    quad.value[0].part[n] = _mm512_shuffle_ps(front[0], front[1], 0x44);
    quad.value[1].part[n] = _mm512_shuffle_ps(front[0], front[1], 0xee);
    quad.value[2].part[n] = _mm512_shuffle_ps(back[0], back[1], 0x44);
    quad.value[3].part[n] = _mm512_shuffle_ps(back[0], back[1], 0xee);
  }
  return quad;
}

}  // namespace kinemesh::pack
