// What kernels need to apply the formulas of differences.hpp. A kernel is a template of the kind of
// formula, and runs once with Centred and once with NearWall. It is handed runs of results along i,
// and for each source asks the formula for a function of the lane. What the lanes share is thus
// read once, which the compiler would not see for itself.
#pragma once

#include <type_traits>
#include <utility>

#include "kernels/core/loop.hpp"
#include "kernels/core/vector.hpp"
#include "kernels/geometry/differences.hpp"

namespace kinemesh::kernels {

/// Results in a plane. Near the walls, they lie at the first or the second.
struct Results {
  Batch batch;
  int wall;

  KOKKOS_INLINE_FUNCTION Index<2> place(int lane) const { return {batch.i + lane, batch.j}; }
};

/// sum * base + the weighted differences from the first source, so that a constant keeps its bits.
template <int Width, class Weight, class Source>
KOKKOS_INLINE_FUNCTION double weighted(double sum, const Weight& weight, const Source& source) {
  const double base = source(0);
  return sum * base +
         sum_of<Width - 1>([&](int k) { return weight(k + 1) * (source(k + 1) - base); });
}

/// The same weights in all lanes.
template <int A, int Width>
struct SlidingSum {
  const ConstField& source;
  Index<2> first;
  int c;
  double sum;
  VectorOf<Width> weights;

  KOKKOS_INLINE_FUNCTION double operator()(int lane) const {
    return weighted<Width>(
        sum, [&](int k) { return weights[k]; },
        [&](int k) { return source(first.moved(0, lane).moved(A, k), c); });
  }
};

/// The same sources in all lanes, each of which has a column of the weights.
template <int Width>
struct StandingSum {
  const ConstField& weights;
  int first;
  VectorOf<Width> sources;

  KOKKOS_INLINE_FUNCTION double operator()(int lane) const {
    return weighted<Width>(
        weights(first + lane, 0), [&](int k) { return weights(first + lane, 1 + k); },
        [&](int k) { return sources[k]; });
  }
};

template <int A, int Width>
class Centred {
 public:
  explicit Centred(const LineFormula& formula)
      : first_(formula.first), sum_(formula.is_difference ? 0 : 1), inner_(formula.inner) {
    for (int k = 0; k < Width; ++k) weights_[k] = formula.weights[k];
  }

  KOKKOS_INLINE_FUNCTION SlidingSum<A, Width> of(const ConstField& source, const Results& at,
                                                 int c = 0) const {
    return {source, at.place(0).moved(A, first_), c, sum_, weights_};
  }

  /// Calls visit(Results) for those in the box that it serves.
  template <class Visit>
  void for_each_result(const char* label, const Box& box, const Visit& visit) const {
    const Span all = box[A];
    for_each_batch(
        label, box.with(A, {std::max(all.first, inner_.first), std::min(all.end, inner_.end)}),
        KOKKOS_LAMBDA(const Batch& batch) {
          visit(Results{batch, 0});
        });
  }

 private:
  int first_;
  double sum_;
  Span inner_;
  VectorOf<Width> weights_{};
};

template <int A, int Width>
class NearWall {
 public:
  explicit NearWall(const LineFormula& formula)
      : weights_(formula.near_walls),
        windows_(formula.windows),
        results_(formula.results),
        inner_(formula.inner) {}

  KOKKOS_INLINE_FUNCTION auto of(const ConstField& source, const Results& at, int c = 0) const {
    const int n = at.place(0)[A] - results_.first - at.wall * inner_.size();
    const Index<2> first = at.place(0).with(A, windows_[at.wall]);
    VectorOf<Width> shared;
    unrolled<Width>(
        [&](int k) { shared[k] = A == 0 ? source(first.moved(0, k), c) : weights_(n, 1 + k); });
    if constexpr (A == 0) {
      return StandingSum<Width>{weights_, n, shared};
    } else {
      return SlidingSum<A, Width>{source, first, c, weights_(n, 0), shared};
    }
  }

  template <class Visit>
  void for_each_result(const char* label, const Box& box, const Visit& visit) const {
    const Span all = box[A];
    const Span low{all.first, std::min(all.end, inner_.first)};
    const Span high{std::max(all.first, inner_.end), all.end};
    if (low.size() == high.size())
      return visit_walls(label, box.with(A, low).with(2, {0, 2}), high.first - low.first, visit);
    visit_walls(label, box.with(A, low).with(2, {0, 1}), 0, visit);
    visit_walls(label, box.with(A, high).with(2, {1, 2}), 0, visit);
  }

  /// The box's third index is the wall, and the results at the second are shifted.
  template <class Visit>
  static void visit_walls(const char* label, const Box& box, int shift, const Visit& visit) {
    if (box.count() == 0) return;
    for_each_batch(
        label, box, KOKKOS_LAMBDA(Batch batch) {
          (A == 0 ? batch.i : batch.j) += batch.k * shift;
          visit(Results{batch, batch.k});
        });
  }

 private:
  ConstField weights_;
  Index<2> windows_;
  Span results_;
  Span inner_;
};

/// Calls use(axis), with that axis of a plane as a constant.
template <class Use>
void with_axis(int axis, const Use& use) {
  axis == 0 ? use(std::integral_constant<int, 0>()) : use(std::integral_constant<int, 1>());
}

/// Calls use(width), with the first width from `Least` on, in steps of `Step`, that is not below
/// the one given, as a constant.
template <int Least, int Most, int Step = 1, class Use>
void with_width(int width, const Use& use) {
  if constexpr (Least + Step <= Most) {
    if (width > Least) return with_width<Least + Step, Most, Step>(width, use);
  }
  use(std::integral_constant<int, Least>());
}

}  // namespace kinemesh::kernels
