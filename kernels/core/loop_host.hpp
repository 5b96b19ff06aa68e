// The loops of loop.hpp on a CPU: rows across threads, SIMD along a row.
#pragma once

#include <algorithm>
#include <utility>

#include "kernels/core/field.hpp"
#include "kernels/core/functor.hpp"
#include "kernels/core/recurrence.hpp"
#include "kernels/core/reducers.hpp"
#include "kernels/core/threads.hpp"

#ifdef __clang__
#define KINEMESH_SIMD _Pragma("clang loop vectorize(assume_safety)")
#else
#define KINEMESH_SIMD _Pragma("GCC ivdep")
#endif

namespace kinemesh {

inline constexpr int batch_width = 96;

/// The nodes (i + lane, j, k) of component c, for lane < count.
struct Batch {
  int i;
  int j;
  int k;
  int c;
  int count;

  Index<3> node(int lane) const { return {i + lane, j, k}; }

  template <class Functor>
  void each(const Functor& functor) const {
    KINEMESH_SIMD
    for (int lane = 0; lane < count; ++lane) functor(lane);
  }

  /// Hands the value of each node 2k to even(k, value), and of each node 2k + 1 to odd(k, value).
  /// The box must begin and end on even indices.
  template <class T, class Even, class Odd>
  void deal(const T* values, const Even& even, const Odd& odd) const {
    KINEMESH_SIMD
    for (int pair = 0; pair < count / 2; ++pair) {
      even(i / 2 + pair, values[2 * pair]);
      odd(i / 2 + pair, values[2 * pair + 1]);
    }
  }
};

/// Lines that advance side by side, a group of them in the lanes of one SIMD register.
struct Lines {
  Box box;
  int first_component;

  template <class Slot, class Link>
  void sweep(Sweep order, const Slot& slot, const Link& link) const {
    const int step = static_cast<int>(order);
    if (box[0].size() <= 4 * line_group) return sweep_narrow(step, slot, link);
    for (int n = box.rows(), j = step > 0 ? box[1].first : box[1].end - 1; n > 0; --n, j += step) {
      for (int c = first_component; c < first_component + box.components; ++c) {
        for (int first = box[0].first; first < box[0].end; first += line_group) {
          KINEMESH_SIMD

#pragma GCC unroll 1
          for (int lane = 0; lane < line_group; ++lane) {
            const int i = first + lane;
            slot(i, j, c) = link(i, j, c)(slot(i, j - step, c));
          }
        }
      }
    }
  }

  /// Few lines would each wait for their last row to pass through memory, so it stays in a
  /// register.
  template <class Slot, class Link>
  void sweep_narrow(int step, const Slot& slot, const Link& link) const {
    const int start = step > 0 ? box[1].first : box[1].end - 1;
    for (int c = first_component; c < first_component + box.components; ++c) {
      for (int first = box[0].first; first < box[0].end; first += line_group) {
        float last[line_group];
        for (int lane = 0; lane < line_group; ++lane)
          last[lane] = slot(first + lane, start - step, c);
        for (int n = box.rows(), j = start; n > 0; --n, j += step) {
          KINEMESH_SIMD

#pragma GCC unroll 1
          for (int lane = 0; lane < line_group; ++lane)
            slot(first + lane, j, c) = last[lane] = link(first + lane, j, c)(last[lane]);
        }
      }
    }
  }
};

namespace host {

/// Calls visit(rows) for the share of the rows of `box` that falls to one chunk, a layer at a time.
template <class Visit>
void visit_share(const Box& box, int chunk, int chunks, const Visit& visit) {
  const auto start = [&](long n) { return static_cast<int>(box.rows() * n / chunks); };
  const int height = box[1].size();
  for (int row = start(chunk), end = start(chunk + 1); row < end;) {
    const int count = std::min(end - row, height - row % height);
    const int j = box[1].first + row % height;
    const int k = box[2].first + row / height;
    visit(box.with(1, {j, j + count}).with(2, {k, k + 1}));
    row += count;
  }
}

// The functors below are copies, so that the compiler knows that no store changes them.

template <class... Phases>
[[gnu::flatten, gnu::noinline]] void sweep(const Box box, const Phases... phases) {
  const Span row = box[0];
  const int k = box[2].first;
  for (int j = box[1].first; j < box[1].end; ++j) {
    for (int c = 0; c < box.components; ++c) {
      const auto along_row = [&](const auto& phase) {
        KINEMESH_SIMD
        for (int i = row.first; i < row.end; ++i) call_at(phase, {i, j, k}, c);
      };
      (along_row(phases), ...);
    }
  }
}

template <class Functor>
void sweep_batches(const Box box, const Functor& functor) {
  for (int j = box[1].first; j < box[1].end; ++j) {
    for (int c = 0; c < box.components; ++c) {
      for (int i = box[0].first; i < box[0].end; i += batch_width) {
        functor(Batch{i, j, box[2].first, c, std::min(batch_width, box[0].end - i)});
      }
    }
  }
}

template <class Argument, class Functor>
[[gnu::flatten, gnu::noinline]] void call(const Argument argument, const Functor functor) {
  functor(argument);
}

/// Joins the first `used` lanes, and resets them.
template <class Reducer>
double drain(double* lanes, int used) {
  constexpr int width = 8;
  double part[width];
  std::fill_n(part, width, Reducer::identity);
  for (int first = 0; first < used; first += width) {
    for (int n = 0; n < width; ++n)
      part[n] = Reducer::join(part[n], std::exchange(lanes[first + n], Reducer::identity));
  }
  for (int half = width / 2; half > 0; half /= 2) {
    for (int n = 0; n < half; ++n) part[n] = Reducer::join(part[n], part[n + half]);
  }
  return part[0];
}

/// Every lane keeps its own partial result, so the loop vectorises with no reordering of sums.
/// Each row is summed by itself, so it does not matter who takes which.
template <class Reducer, int N, class Functor>
[[gnu::flatten, gnu::noinline]] void accumulate(const Box box, const Functor functor,
                                                Partials<N>& result) {
  alignas(memory::alignment) double partial[N][batch_width];
  for (auto& lanes : partial) std::fill_n(lanes, batch_width, Reducer::identity);
  for (int j = box[1].first; j < box[1].end; ++j) {
    sweep_batches(box.with(1, {j, j + 1}), [&](const Batch& batch) {
      batch.each([&](int lane) {
        const Values<N> values = as_values(call_at(functor, batch.node(lane), batch.c));
#pragma GCC unroll 16
        for (int n = 0; n < N; ++n) partial[n][lane] = Reducer::join(partial[n][lane], values[n]);
      });
    });
    if (Reducer::kind != ReducerKind::sum && j + 1 < box[1].end) continue;
    const int used = std::min(box[0].size(), batch_width);
    for (int n = 0; n < N; ++n)
      result[n] = joined<Reducer>(result[n], {drain<Reducer>(partial[n], used), 0});
  }
}

}  // namespace host

template <class... Phases>
void for_each_here(const char* label, const Box& box, const Phases&... phases) {
  const int chunks = host::chunk_count(box.count(), box.rows());
  host::run(label, chunks, [&](int chunk) {
    host::visit_share(box, chunk, chunks, [&](const Box& rows) { host::sweep(rows, phases...); });
  });
}

template <class Reducer, int N, class Functor>
Partials<N> reduce_here(const char* label, const Box& box, const Functor& functor) {
  const int chunks = host::chunk_count(box.count(), box.rows());
  Partials<N> partial[host::most_chunks];
  host::run(
      label, chunks,
      [&](int chunk) {
        Partials<N> own;  // apart from those of other threads
        own.fill({Reducer::identity, 0});
        host::visit_share(box, chunk, chunks, [&](const Box& rows) {
          host::accumulate<Reducer, N>(rows, functor, own);
        });
        partial[chunk] = own;
      },
      host::Launch::reduction);
  for (int chunk = 1; chunk < chunks; ++chunk) {
    for (int n = 0; n < N; ++n) partial[0][n] = joined<Reducer>(partial[0][n], partial[chunk][n]);
  }
  return partial[0];
}

template <class Functor>
void for_each_batch(const char* label, const Box& box, const Functor& functor) {
  const int chunks = host::chunk_count(box.count(), box.rows());
  host::run(label, chunks, [&](int chunk) {
    host::visit_share(box, chunk, chunks, [&](const Box& share) {
      host::call(share, [functor](const Box& rows) { host::sweep_batches(rows, functor); });
    });
  });
}

/// One wide bundle a thread, since long rows stream best. Too few lines are shared out by
/// component.
template <class Functor>
void for_each_line(const char* label, const Box& box, const Functor& functor) {
  const int groups = box[0].size() / line_group;
  const int most =
      std::min(host::chunk_count(2 * box.count(), groups * box.components), host::threads());
  const int bundles = std::clamp(groups / 4, 1, most);
  const int parts = std::min(most / bundles, box.components);
  host::run(label, bundles * parts, [&](int chunk) {
    const auto split = [](int total, int n, int count) { return total * n / count; };
    const int bundle = chunk % bundles;
    const int first = split(box.components, chunk / bundles, parts);
    Box share = box.times(split(box.components, chunk / bundles + 1, parts) - first);
    share[0].first = box[0].first + line_group * split(groups, bundle, bundles);
    share[0].end = box[0].first + line_group * split(groups, bundle + 1, bundles);
    host::call(Lines{share, first}, functor);
  });
}

}  // namespace kinemesh
