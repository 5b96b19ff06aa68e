// The loops that every kernel goes through. They alone choose how the work meets the hardware.
//
//   for_each(label, box, f)          calls f(i, j, c) for each index, in any order
//   for_each(label, box, f, g, ...)  calls f, then g, ... for each index. A CPU takes a row through
//                                    one at a time, since it can prefetch only so many streams
//   reduce<Fold, N>(label, box, f)   folds the Values<N> that f(i, j, c) returns, over all ranks
//   for_each_batch(label, box, f)    calls f(batch) for runs of up to batch_width indices along i
//   for_each_alone(label, box, f)    calls f(i, j), which is too branched for SIMD lanes
//   for_each_line(label, box, f)     calls f(lines), where lines.sweep(order, slot, link) solves
//                                    slot(i, j, c) = link(i, j, c)(slot of the row before)
//
// In a solid box j is the row of Extent::row. space.hpp has these loops with an index (i, j, k).
#pragma once

#include <Kokkos_Macros.hpp>

#include "kernels/halo/ranks.hpp"

#if defined(KINEMESH_CHECKED)
#include "kernels/core/loop_checked.hpp"
#elif defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#include "kernels/core/loop_device.hpp"
#else
#include "kernels/core/loop_host.hpp"
#endif

namespace kinemesh {

template <class Functor>
void for_each_alone(const char* label, const Box& box, const Functor& functor) {
  for_each_batch(
      label, box, KOKKOS_LAMBDA(const Batch& batch) {
        for (int i = batch.i; i < batch.i + batch.count; ++i) functor(i, batch.j);
      });
}

template <class Fold, int N, class Functor>
Values<N> reduce(const char* label, Box box, const Functor& functor) {
  if (box.shares_last_row) {  // the functor may also write, so it visits that row all the same
    Box shared = box;
    shared.j0 = --box.j1;
    reduce_here<Fold, N>(label, shared, functor);
  }
  Partials<N> partials = reduce_here<Fold, N>(label, box, functor);
  if (box.ranks != nullptr) box.ranks->fold(Fold::kind, partials.data(), N);
  Values<N> values;
  for (int n = 0; n < N; ++n) values[n] = partials[n].total();
  return values;
}

/// A reduction of one value.
template <class Fold, class Functor>
double reduce_one(const char* label, const Box& box, const Functor& functor) {
  return reduce<Fold, 1>(label, box, functor)[0];
}

}  // namespace kinemesh
