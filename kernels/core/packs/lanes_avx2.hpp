// What has no operator on lanes, with AVX2.
#pragma once

#include <immintrin.h>

#include "kernels/core/packs/lanes.hpp"

namespace kinemesh::pack {

inline Real min(const Real& a, const Real& b) {
  return Real::of([&](int n) { return _mm256_min_ps(a.part[n], b.part[n]); });
}

inline Real max(const Real& a, const Real& b) {
  return Real::of([&](int n) { return _mm256_max_ps(a.part[n], b.part[n]); });
}

inline Real floor(const Real& a) {
  return Real::of([&](int n) { return _mm256_floor_ps(a.part[n]); });
}

inline Real sqrt(const Real& a) {
  return Real::of([&](int n) { return _mm256_sqrt_ps(a.part[n]); });
}

inline bool any(const Mask& mask) {
  return _mm256_movemask_ps(__m256(mask.part[0] | mask.part[1])) != 0;
}

inline Product multiply(const Word& a, std::uint32_t factor) {
  Product product;
#pragma GCC unroll 4
  for (int n = 0; n < registers; ++n) {
    const auto words = __m256i(a.part[n]);
    const __m256i factors = _mm256_set1_epi64x(factor);
    const auto front = __m256(_mm256_mul_epu32(_mm256_unpacklo_epi32(words, words), factors));
    const auto back = __m256(_mm256_mul_epu32(_mm256_unpackhi_epi32(words, words), factors));
    product.high.part[n] = Word::Register(_mm256_shuffle_ps(front, back, 0xdd));
    product.low.part[n] = Word::Register(_mm256_shuffle_ps(front, back, 0x88));
  }
  return product;
}

/// The four values from address(lane) on. A load for each lane and a transposition beat gathers.
template <class Address>
Quad transposed(const Address& address) {
  Quad quad;
#pragma GCC unroll 4
  for (int n = 0; n < registers; ++n) {
    const auto every_fourth = [&](int first) {
      const int lane = n * register_width + first;
      return _mm256_loadu2_m128(address(lane + 4), address(lane));
    };
    const __m256 rows[] = {every_fourth(0), every_fourth(1), every_fourth(2), every_fourth(3)};
    const __m256 front[] = {_mm256_unpacklo_ps(rows[0], rows[1]),
                            _mm256_unpacklo_ps(rows[2], rows[3])};
    const __m256 back[] = {_mm256_unpackhi_ps(rows[0], rows[1]),
                           _mm256_unpackhi_ps(rows[2], rows[3])};
    quad.value[0].part[n] = _mm256_shuffle_ps(front[0], front[1], 0x44);
    quad.value[1].part[n] = _mm256_shuffle_ps(front[0], front[1], 0xee);
    quad.value[2].part[n] = _mm256_shuffle_ps(back[0], back[1], 0x44);
    quad.value[3].part[n] = _mm256_shuffle_ps(back[0], back[1], 0xee);
  }
  return quad;
}

}  // namespace kinemesh::pack
