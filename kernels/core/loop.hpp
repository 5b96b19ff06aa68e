// The loops that every kernel goes through. They alone choose how the work meets the hardware.
//
//   for_each(label, box, f)          calls f(node, c) for each index, in any order
//   for_each(label, box, f, g, ...)  calls f, then g, ... for each index. A CPU takes a row through
//                                    one at a time, since it can prefetch only so many streams
//   reduce<R, N>(label, box, f)      joins the Values<N> that f(node, c) returns, over all ranks
//   for_each_index<D>(label, box, f) the same as for_each with f(Index<D>), for a template of the
//                                    dimension; reduce_indices is that of reduce
//   for_each_batch(label, box, f)    calls f(batch) for runs of up to batch_width indices along i
//   for_each_alone(label, box, f)    calls f(i, j), which is too branched for SIMD lanes
//   for_each_line(label, box, f)     calls f(lines), where lines.sweep(order, slot, link) solves
//                                    slot(i, j, c) = link(i, j, c)(slot of the row before)
//
// A kernel that serves only planes may take (i, j, c) in place of (node, c).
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

template <class... Phases>
void for_each(const char* label, const Box& box, const Phases&... phases) {
  (require_fit<Phases>(label, box), ...);
  for_each_here(label, box, phases...);
}

template <class Functor>
void for_each_alone(const char* label, const Box& box, const Functor& functor) {
  for_each_batch(
      label, box, KOKKOS_LAMBDA(const Batch& batch) {
        for (int i = batch.i; i < batch.i + batch.count; ++i) functor(i, batch.j);
      });
}

template <class Reducer, int N, class Functor>
Values<N> reduce(const char* label, Box box, const Functor& functor) {
  require_fit<Functor>(label, box);
  for (int axis = 0; axis < 3; ++axis) {
    if (!box.shares_last[axis]) continue;
    // The functor may also write, so it visits those indices all the same.
    const int last = --box[axis].end;
    reduce_here<Reducer, N>(label, box.with(axis, {last, last + 1}), functor);
  }
  Partials<N> partials = reduce_here<Reducer, N>(label, box, functor);
  if (box.ranks != nullptr) box.ranks->reduce(Reducer::kind, partials.data(), N);
  Values<N> values;
  for (int n = 0; n < N; ++n) values[n] = partials[n].total();
  return values;
}

/// A reduction of one value.
template <class Reducer, class Functor>
double reduce_one(const char* label, const Box& box, const Functor& functor) {
  return reduce<Reducer, 1>(label, box, functor)[0];
}

/// Picks the form of a kernel that suits a field.
template <class Kernel>
Kernel by_dimension(ConstField field, Kernel line, Kernel plane, Kernel solid) {
  return field.is_solid() ? solid : (field.ny() == 1 ? line : plane);
}

template <int D>
KINEMESH_FUNCTION Index<D> index_of(const Index<3>& node) {
  Index<D> index{};
  unrolled<D>([&](int axis) { index[axis] = node[axis]; });
  return index;
}

template <int D, class Functor>
void for_each_index(const char* label, const Box& box, const Functor& functor) {
  for_each(
      label, box, KOKKOS_LAMBDA(Index<3> node, int) { functor(index_of<D>(node)); });
}

template <int D, class Reducer, int N = 1, class Functor>
Values<N> reduce_indices(const char* label, const Box& box, const Functor& functor) {
  return reduce<Reducer, N>(
      label, box, KOKKOS_LAMBDA(Index<3> node, int)->Values<N> {
        return as_values(functor(index_of<D>(node)));
      });
}

}  // namespace kinemesh
