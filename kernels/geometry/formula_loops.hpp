// What kernels need to apply the formulas of differences.hpp. A kernel is a template of the kind of
// formula, and runs once with Centred and once with NearWall.
#pragma once

#include <type_traits>
#include <utility>

#include "kernels/core/loop.hpp"
#include "kernels/core/vector.hpp"
#include "kernels/geometry/differences.hpp"

namespace kinemesh::kernels {

template <int A, int Width>
class Centred {
 public:
  explicit Centred(const LineFormula& formula)
      : first_(formula.first), sum_(formula.is_difference ? 0 : 1), inner_(formula.inner) {
    for (int k = 0; k < Width; ++k) weights_[k] = formula.weights[k];
  }

  KOKKOS_INLINE_FUNCTION double operator()(const ConstField& source, Node node, int c = 0) const {
    const auto at = [&](int k) { return source(node.moved(A, first_ + k), c); };
    const double base = at(0);
    return sum_ * base +
           sum_of<Width - 1>([&](int k) { return weights_[k + 1] * (at(k + 1) - base); });
  }

  /// As for_each(), over those results in the box that it serves.
  template <class... Phases>
  void for_each_result(const char* label, const Box& box, const Phases&... phases) const {
    const Span all = box[A];
    for_each(label, box.with(A, {std::max(all.first, inner_.first), std::min(all.end, inner_.end)}),
             phases...);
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
      : rows_(formula.near_walls), first_result_(formula.first_result), inner_(formula.inner) {}

  KOKKOS_INLINE_FUNCTION double operator()(const ConstField& source, Node node, int c = 0) const {
    const int row = node[A] - first_result_ - (node[A] < inner_.first ? 0 : inner_.size());
    const auto first = static_cast<int>(rows_(0, row));
    const double base = source(node.with(A, first), c);
    return rows_(1, row) * base + sum_of<Width - 1>([&](int k) {
             return rows_(3 + k, row) * (source(node.with(A, first + k + 1), c) - base);
           });
  }

  /// The innermost loop runs along the wall, where all results have the same weights.
  template <class... Phases>
  void for_each_result(const char* label, Box box, const Phases&... phases) const {
    const Span all = box[A];
    const int low = Span{all.first, std::min(all.end, inner_.first)}.size();
    const int high = Span{std::max(all.first, inner_.end), all.end}.size();
    if (low + high == 0) return;
    box[A] = {0, low + high};
    if (A == 0) std::swap(box[0], box[1]);
    for_each(label, box, AtEnds<Phases>{phases, low, all.first, all.end - low - high}...);
  }

  /// Calls a phase for the n-th of those results.
  template <class Phase>
  struct AtEnds {
    Phase phase;
    int low;  ///< how many lie at the first wall
    int first_shift;
    int last_shift;

    KOKKOS_INLINE_FUNCTION void operator()(Node place, int c) const {
      const Node node = A == 0 ? Node{place[1], place[0], place[2]} : place;
      phase(node.moved(A, node[A] < low ? first_shift : last_shift), c);
    }
  };

 private:
  ConstField rows_;
  int first_result_;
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
