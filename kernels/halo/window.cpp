#include "kernels/halo/window.hpp"

#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh {
namespace {

/// Calls visit(rows, offset) for each run of the wanted rows that `owner` has, at row - offset.
template <class Visit>
void for_each_run(const Box& wanted, Extent nodes, int period, int owner, const Visit& visit) {
  if (wanted.count() == 0) return;
  const Span owned = nodes.blocks->share_of(owner, nodes.ny);
  const auto offer = [&](int first, int end, int offset) {
    const Span rows{std::max(std::max(owned.first, first) + offset, wanted.j0),
                    std::min(std::min(owned.end, end) + offset, wanted.j1)};
    if (rows.first < rows.end) visit(rows, offset);
  };
  if (period == 0) return offer(-1, nodes.ny + 1, 0);
  // A closing row stands for itself, as in an undivided array.
  for (int lap = std::min(wanted.j0 / period - 1, 0); lap * period < wanted.j1; ++lap)
    offer(lap > 0 ? nodes.ny - period : 0, lap < 0 ? period : nodes.ny, lap * period);
}

}  // namespace

template <class T>
void copy_rows(FieldView<const T> field, const Box& box, int offset, FieldView<T> copy) {
  for_each(
      "window::copy_rows", box,
      KOKKOS_LAMBDA(int i, int j, int c) { copy(i, j, c) = field(i, j - offset, c); });
}

template <class T>
void add_laps(double height, FieldView<T> y) {
  const double period = y.ny() - 1;
  for_each(
      "window::add_laps", Box{-1, y.nx() + 1, y.extent().begin(1) - 1, y.extent().end(1) + 1},
      KOKKOS_LAMBDA(int i, int j, int) {
        y(i, j) += static_cast<T>(height * std::floor((j > 0 ? j - 1 : j) / period));
      });
}

template <class T>
Window<T>::Window(FieldView<const T> field, int period, const Wanted& wanted)
    : FieldView<const T>(field) {
  const Extent nodes = field.extent();
  if (!nodes.is_divided()) return;
  const Partition& partition = nodes.blocks->partition();
  Ranks& ranks = partition.ranks();
  const Box own = wanted(ranks.rank());
  Extent held = nodes;
  held.rows_below = own.j0 + 1;
  held.rows_above = nodes.ny + 1 - std::max(own.j1, own.j0 + 2);
  copy_ = Array<T>(held, field.components(), own.i0 + 1, own.i1 - 1,
                   [&](std::size_t bytes) { return partition.lend(bytes); });

  std::vector<Parcel> sent;
  std::vector<Parcel> received;
  for (int peer = 0; peer < ranks.count(); ++peer) {
    for_each_run(own, nodes, period, peer, [&](Span rows, int offset) {
      if (peer != ranks.rank())
        return received.push_back(parcel_of<T>(copy_, own.i0, own.i1, rows, peer));
      copy_rows<T>(field, {own.i0, own.i1, rows.first, rows.end, field.components()}, offset,
                   copy_);
    });
    if (peer == ranks.rank()) continue;
    const Box box = wanted(peer);
    for_each_run(box, nodes, period, ranks.rank(), [&](Span rows, int offset) {
      sent.push_back(
          parcel_of(field, box.i0, box.i1, {rows.first - offset, rows.end - offset}, peer));
    });
  }
  ranks.exchange(sent, received, Memory::device);
  FieldView<const T>::operator=(copy_);
}

template <class T>
Window<T> Window<T>::around(FieldView<const T> field, double reach) {
  return around(field, reach, field.extent(), false);
}

template <class T>
Window<T> Window<T>::around(FieldView<const T> field, double reach, Extent block, bool is_mesh) {
  const Extent nodes = field.extent();
  constexpr double most_laps = 4;
  if (nodes.is_divided() && !(reach < most_laps * nodes.ny)) {  // also if it is no number
    Window whole(field, 0, [&](int) { return Box{-1, nodes.nx + 1, -1, nodes.ny + 1}; });
    whole.extent_ = nodes.undivided();
    return whole;
  }
  const int depth = 1 + static_cast<int>(std::ceil(std::fmin(reach, most_laps * nodes.ny)));
  const double refinement = (nodes.ny - 1.0) / (block.ny - 1);
  Window window(field, nodes.periodic_j ? nodes.ny - 1 : 0, [&](int rank) -> Box {
    const Extent rows = block.blocks->on_rank(block, rank);
    if (rows.held_rows() == 0) return {-1, nodes.nx + 1, 0, 0};
    const int first = static_cast<int>(rows.begin(1) * refinement) - depth;
    const int end = static_cast<int>(std::ceil((rows.end(1) - 1) * refinement)) + 1 + depth;
    if (nodes.periodic_j) return {-1, nodes.nx + 1, first, end};
    return {-1, nodes.nx + 1, std::max(first, -1), std::min(end, nodes.ny + 1)};
  });
  if constexpr (std::is_same_v<T, double>) {
    if (is_mesh && nodes.is_divided() && nodes.periodic_j) {
      add_laps(kernels::value_at(field, {0, nodes.ny - 1}, 1) - kernels::value_at(field, {0, 0}, 1),
               window.copy_.slice(1));
    }
  }
  return window;
}

template class Window<float>;
template class Window<double>;

}  // namespace kinemesh
