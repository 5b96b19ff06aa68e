// Recurrences along j, through the blocks of all ranks.
#pragma once

#include "kernels/core/loop.hpp"
#include "kernels/halo/blocks.hpp"

namespace kinemesh::kernels {

/// slot(i, j, c) = link(i, j, c)(slot of the row before), from zero at the wall.
template <class Link, class SlotAt, class LinkAt>
struct Recurrence {
  using Chain = typename Link::Chain;

  Sweep order;
  SlotAt slot;
  LinkAt link;

  KOKKOS_INLINE_FUNCTION void operator()(const Lines& lines) const {
    lines.sweep(order, slot, link);
  }
};

template <class Link, class SlotAt, class LinkAt>
Recurrence<Link, SlotAt, LinkAt> recurrence(Sweep order, const SlotAt& slot, const LinkAt& link) {
  return {order, slot, link};
}

/// `chains` has one row for each component: what this rank's piece of each line does to
/// the value that enters it. Returns those values, in the same layout, after log2(ranks) exchanges.
template <class Chain>
Array<float> entering_values(const Blocks& blocks, Sweep order, FieldView<const Chain> chains);

/// Puts the value that enters this rank's piece of each line into the row before it. What a piece
/// does to that value is found from its far end backwards, for only as long as the value matters.
template <class Rule>
void find_entering(const Blocks& blocks, const Box& box, const Rule& rule) {
  using Chain = typename Rule::Chain;
  const int step = static_cast<int>(rule.order);
  const int last = step > 0 ? box[1].end - 1 : box[1].first;
  const int rows = box.rows();
  const Array<Chain> storage = blocks.partition().scratch<Chain>({box[0].end, box.components});
  const FieldView<Chain> chains = storage;
  for_each_batch(
      "lines::compose", chains.nodes(), KOKKOS_LAMBDA(const Batch& at) {
        constexpr int rows_between_tests = 4;
        Chain chain[batch_width];
        for (int n = 0, matters = 1; n < rows && matters; ++n) {
          at.each([&](int lane) {
            chain[lane] = chain[lane].of(rule.link(at.i + lane, last - n * step, at.j).chain());
          });
          if (n % rows_between_tests != 0) continue;
          matters = 0;
          for (int lane = 0; lane < at.count; ++lane) matters |= chain[lane].remembers();
        }
        at.each([&](int lane) { chains(at.i + lane, at.j) = chain[lane]; });
      });
  const Array<float> values = entering_values<Chain>(blocks, rule.order, chains);
  const FieldView<const float> entering = values;
  if (rows == 0) return;
  for_each(
      "lines::enter", entering.nodes(),
      KOKKOS_LAMBDA(int i, int c, int) { rule.slot(i, last - rows * step, c) = entering(i, c); });
}

/// Solves on the rows that each rank owns.
template <class Rule>
void solve_along_lines(const char* label, Extent lanes, int components, const Rule& rule) {
  const Box box = lanes.owned().times(components);
  if (lanes.is_divided()) find_entering(*lanes.axis(1).blocks, box, rule);
  for_each_line(label, box, rule);
}

/// One after the other. Where no rank has to be heard between them, they share a kernel.
template <class First, class Second>
void solve_along_lines(const char* label, Extent lanes, int components, const First& first,
                       const Second& second) {
  if (lanes.is_divided()) {
    solve_along_lines(label, lanes, components, first);
    return solve_along_lines(label, lanes, components, second);
  }
  for_each_line(
      label, lanes.whole().times(components), KOKKOS_LAMBDA(const Lines& lines) {
        first(lines);
        second(lines);
      });
}

}  // namespace kinemesh::kernels
