// Counter-based random numbers, a pack at a time.
#pragma once

#include "kernels/core/packs/pack.hpp"

#ifdef KINEMESH_SCALAR_PACK
#if defined(__CUDACC__) || defined(__HIP__)
#define R123_CUDA_DEVICE __host__ __device__
#define R123_USE_SSE 0
#define R123_USE_PHILOX_64BIT 0
#endif
#include <Random123/philox.h>
#endif

namespace kinemesh::pack {

// The linter would name the loop variable of the implicit assignment.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
struct Words {
  Word word[4];
};

/// Philox4x32 with seven rounds, the fewest that pass BigCrush (Salmon et al., 2011).
KINEMESH_FUNCTION Words philox(Words counter, std::uint32_t key0, std::uint32_t key1) {
  constexpr int rounds = 7;
  const Word* word = counter.word;
#ifdef KINEMESH_SCALAR_PACK
  const auto bits = philox4x32_R(rounds, {{word[0], word[1], word[2], word[3]}}, {{key0, key1}});
  return {{bits.v[0], bits.v[1], bits.v[2], bits.v[3]}};
#else
#pragma GCC unroll 7
  for (int round = 0; round < rounds; ++round, key0 += 0x9e3779b9, key1 += 0xbb67ae85) {
    const Product first = multiply(word[0], 0xd2511f53);
    const Product second = multiply(word[2], 0xcd9e8d57);
    counter = {{second.high ^ word[1] ^ key0, second.low, first.high ^ word[3] ^ key1, first.low}};
  }
  return counter;
#endif
}

/// In (0, 1), from the upper 23 bits.
KINEMESH_FUNCTION Real uniform(const Word& bits) {
  return (to_real(same_bits<Int>(bits >> 9)) + 0.5F) * 0x1p-23F;
}

/// -log(u) for a uniform u in (0, 1), from the upper 20 bits.
KINEMESH_FUNCTION Real exponential(const Word& bits) {
  // 2^21 u = 2^e (1 + f), between the roots of 1/2 and 2. There log(1 + f) is fitted to 5e-5.
  constexpr std::int32_t root_of_half = 0x3f3504f3;
  const auto shifted = same_bits<Int>(to_real(same_bits<Int>(bits >> 11 | 1))) - root_of_half;
  const Real f = same_bits<Real>((shifted & 0x7fffff) + root_of_half) - 1;
  const Real z = f * f;
  return (0.69314718F * to_real(21 - (shifted >> 23)) - 0.9999751F * f) +
         z * ((0.4996027F - 0.3360288F * f) + z * (0.2681313F - 0.1751896F * f));
}

/// Two independent normal numbers of variance 1/2, by Box and Muller's transform. The lower 12
/// bits give the angle; so many even angles have the circle's moments up to the order 4095.
KINEMESH_FUNCTION Pair normal_pair(const Word& bits) {
  // Least-squares fits, good to 2e-4, serve on half the circle, and a bit chooses the half.
  const Real right_angles = to_real(same_bits<Int>(bits << 20 | 1 << 20)) * 0x1p-31F;
  const Real z = right_angles * right_angles;
  const Real sine = right_angles * (1.5704373F + z * (-0.6427099F + z * 0.0724334F));
  const Real cosine = 0.9999953F + z * (-1.2335301F + z * (0.2527263F - z * 0.0192085F));
  const Real radius = sqrt(exponential(bits));
  return {same_bits<Real>(same_bits<Word>(radius * cosine) ^ bits << 31), radius * sine};
}

}  // namespace kinemesh::pack
