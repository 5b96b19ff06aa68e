// The packs of pack.hpp in SIMD registers.
#pragma once

#include "kernels/core/loop.hpp"

#if defined(__AVX512DQ__)
#include "kernels/core/packs/lanes_avx512.hpp"
#elif defined(__AVX2__)
#include "kernels/core/packs/lanes_avx2.hpp"
#else
#include "kernels/core/packs/lanes_portable.hpp"
#endif

namespace kinemesh::pack {

/// The lanes in memory. Reading them there is quicker than extracting them from registers.
template <class T>
struct Stored {
  explicit Stored(const Lanes<T>& a) {
    for (int n = 0; n < registers; ++n)
      reinterpret_cast<typename Lanes<T>::Register*>(lane)[n] = a.part[n];
    asm("" : "+m"(lane));
  }

  alignas(Lanes<T>) T lane[width];
};

inline int pitch_of(const FieldView<const float>& table) {
  return static_cast<int>(&table(0, 1) - &table(0, 0));
}

/// For each lane, table(i + di, j + dj) and the three values after it.
inline Quad load_quad(const FieldView<const float>& table, const Int& i, const Int& j, int di,
                      int dj) {
  const Stored offsets(i + pitch_of(table) * j);
  const float* origin = &table(di, dj);
  asm("" : "+r"(origin));  // or GCC adds its parts anew for each lane
  return transposed([&](int lane) { return origin + offsets.lane[lane]; });
}

/// For each lane, the weighted sum of four rows of eight values, from table(i, j) on.
inline Octet blend_rows(const FieldView<const float>& table, const Int& i, const Int& j,
                        const Quad& weights) {
  using Row [[gnu::vector_size(8 * sizeof(float)), gnu::aligned(alignof(float))]] = float;
  const std::ptrdiff_t pitch = pitch_of(table);
  const Stored offsets(i + pitch * j);
  const Stored<float> weight[] = {Stored(weights.value[0]), Stored(weights.value[1]),
                                  Stored(weights.value[2]), Stored(weights.value[3])};
  alignas(Real) float sums[width][8];
#pragma GCC unroll 4
  for (int lane = 0; lane < width; ++lane) {
    const auto* rows = &table(0, 0) + offsets.lane[lane];
    const auto row = [&](int n) -> const Row& {
      return *reinterpret_cast<const Row*>(rows + n * pitch);
    };
    *reinterpret_cast<Row*>(sums[lane]) =
        weight[0].lane[lane] * row(0) + weight[1].lane[lane] * row(1) +
        weight[2].lane[lane] * row(2) + weight[3].lane[lane] * row(3);
  }
  return {transposed([&](int lane) { return &sums[lane][0]; }),
          transposed([&](int lane) { return &sums[lane][4]; })};
}

/// Calls functor(i, j, c) for every width-th i of the box, which must hold whole packs. `work` is
/// the cost of an index, in those of a light kernel. It may differ between rows, so threads take
/// them in turn.
template <class Functor>
void for_each_pack(const char* label, const Box& box, double work, const Functor& functor) {
  const auto total = static_cast<std::size_t>(std::min(work * box.count(), 1e15));
  const int chunks = std::min(host::chunk_count(total, box[1].end - box[1].first), host::threads());
  host::run(label, chunks, [&](int chunk) {
    host::call(chunk, [box, chunks, functor](int first) {
      for (int j = box[1].first + first; j < box[1].end; j += chunks) {
        for (int c = 0; c < box.components; ++c) {
          for (int i = box[0].first; i < box[0].end; i += width) functor(i, j, c);
        }
      }
    });
  });
}

}  // namespace kinemesh::pack
