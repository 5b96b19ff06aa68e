// The loops of loop.hpp in the checking build. They cut the work up as a GPU does, and run every
// kernel twice: backwards, and from the same data forwards.
#pragma once

#include "kernels/core/checks.hpp"
#include "kernels/core/recurrence.hpp"
#include "kernels/core/reducers.hpp"
#include "kernels/core/single_batch.hpp"

namespace kinemesh {

struct Lines {
  int i;
  int c;
  int j0;
  int j1;

  template <class Slot, class Link>
  void sweep(Sweep order, const Slot& slot, const Link& link) const {
    constexpr int segments = 5;
    float entering[segments] = {Segment{i, c, j0, j1, 0, segments}.before_line(order, slot)};
    for (int s = 1; s < segments; ++s) {
      entering[s] = Segment{i, c, j0, j1, s - 1, segments}.compose(order, link)(entering[s - 1]);
    }
    for (int s = segments - 1; s >= 0; --s)
      Segment{i, c, j0, j1, s, segments}.run(order, entering[s], slot, link);
  }
};

template <class Functor>
void for_each_batch(const char* label, const Box& box, const Functor& functor) {
  const auto count = static_cast<std::int64_t>(box.count());
  checks::run_both_ways(label, [&](bool forwards) {
    for (std::int64_t n = 0; n < count; ++n) functor(unflatten(box, forwards ? n : count - 1 - n));
  });
}

template <class... Phases>
void for_each_here(const char* label, const Box& box, const Phases&... phases) {
  for_each_batch(label, box, [&](const Batch& at) { (call_at(phases, at.node(), at.c), ...); });
}

template <class Reducer, int N, class Functor>
Partials<N> reduce_here(const char* label, const Box& box, const Functor& functor) {
  Values<N> result;
  for (int n = 0; n < N; ++n) result[n] = Reducer::identity;
  std::size_t calls = 0;
  for_each_batch(label, box, [&](const Batch& at) {
    const Values<N> values = as_values(call_at(functor, at.node(), at.c));
    if (calls++ < box.count()) return;  // the first run
    for (int n = 0; n < N; ++n) result[n] = Reducer::join(result[n], values[n]);
  });
  return as_partials(result);
}

template <class Functor>
void for_each_line(const char* label, const Box& box, const Functor& functor) {
  for_each_here(label, box.with(1, {}), [&](int i, int, int c) {
    functor(Lines{i, c, box[1].first, box[1].end});
  });
}

}  // namespace kinemesh
