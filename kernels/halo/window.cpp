#include "kernels/halo/window.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh {
namespace {

/// Calls visit(rows, offset) for each run of the wanted rows that `owner` has, at row - offset.
template <class Visit>
void for_each_run(const Box& wanted, const Axis& axis, int period, int owner, const Visit& visit) {
  if (wanted.count() == 0) return;
  const Span owned = axis.blocks->share_of(owner, axis);
  const auto offer = [&](int first, int end, int offset) {
    const Span rows{std::max(std::max(owned.first, first) + offset, wanted[1].first),
                    std::min(std::min(owned.end, end) + offset, wanted[1].end)};
    if (rows.size() > 0) visit(rows, offset);
  };
  if (period == 0) return offer(owned.first, owned.end, 0);
  // A closing row stands for itself, as in an undivided array.
  for (int lap = std::min(wanted[1].first / period - 1, 0); lap * period < wanted[1].end; ++lap)
    offer(lap > 0 ? axis.count - period : 0, lap < 0 ? period : axis.count, lap * period);
}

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
      "window::add_laps", y.padded_values(), KOKKOS_LAMBDA(int i, int j, int) {
        y(i, j) += static_cast<T>(height * std::floor((j > 0 ? j - 1 : j) / period));
      });
}

}  // namespace

std::shared_ptr<void> Partition::lend(std::size_t bytes) const {
  // The smallest free buffer that is large enough, or else the largest.
  Buffer* best = nullptr;
  for (Buffer& buffer : buffers_) {
    if (buffer.data.use_count() > 1) continue;
    const bool fits = buffer.bytes >= bytes;
    if (best == nullptr ||
        (best->bytes >= bytes ? fits && buffer.bytes < best->bytes : buffer.bytes > best->bytes))
      best = &buffer;
  }
  if (best == nullptr) best = &buffers_.emplace_back();
  if (best->bytes < bytes) {
    *best = {};
    const std::size_t ample = bytes + bytes / 16;
    *best = {ample, memory::allocate("partition::buffer", ample)};
  }
  return best->data;
}

template <class T>
Window<T>::Window(FieldView<const T> field, int period, const Extent& readers, const Wanted& wanted)
    : FieldView<const T>(field), period_(period) {
  Extent nodes = field.extent();
  if (!nodes.is_divided()) return;
  const Axis divided = nodes.axis(1);
  const auto wanted_by = [&](int rank) {
    const Axis rows = readers.axis(1).blocks->on_rank(readers.axis(1), rank);
    return rows.held() > 0 ? wanted(rows) : Box({0, 0}, {0, 0});
  };
  Ranks& ranks = *nodes.ranks();
  const Box own = wanted_by(ranks.rank());
  for (const int a : {0, 1}) {
    Axis& axis = nodes.axis(a);
    axis.begin = own[a].first + axis.ghosts;
    axis.end = std::max(own[a].end - axis.ghosts, axis.begin);
  }
  copy_ = divided.blocks->partition().scratch<T>(nodes, field.components());

  std::vector<Parcel> sent;
  std::vector<Parcel> received;
  for (int peer = 0; peer < ranks.count(); ++peer) {
    for_each_run(own, divided, period, peer, [&](Span rows, int offset) {
      const Box part = own.with(1, rows);
      if (peer != ranks.rank()) return received.push_back(parcel_of<T>(copy_, part, peer));
      copy_rows<T>(field, part.times(field.components()), offset, copy_);
    });
    if (peer == ranks.rank()) continue;
    const Box box = wanted_by(peer);
    for_each_run(box, divided, period, ranks.rank(), [&](Span rows, int offset) {
      sent.push_back(parcel_of(field, box.with(1, {rows.first - offset, rows.end - offset}), peer));
    });
  }
  ranks.exchange(sent, received, Memory::device);
  FieldView<const T>::operator=(copy_);
  period_ = INT_MAX;
}

template <class T>
Window<T> Window<T>::around(FieldView<const T> field, double reach) {
  return around(field, reach, field.extent(), false);
}

template <class T>
Window<T> Window<T>::around(FieldView<const T> field, double reach, const Extent& readers,
                            bool is_mesh) {
  const Extent nodes = field.extent();
  if (!nodes.is_divided()) return Window(field, 0, readers, {});
  const Box all = nodes.undivided().padded();
  constexpr double most_laps = 4;
  if (!(reach < most_laps * nodes.ny())) {  // also if it is no number
    Window whole(field, 0, readers, [&](const Axis&) { return all; });
    whole.extent_ = nodes.undivided();
    return whole;
  }
  const int depth = nodes.axis(1).ghosts + static_cast<int>(std::ceil(reach));
  const double refinement = (nodes.ny() - 1.0) / (readers.ny() - 1);
  Window window(field, nodes.periodic(1) ? nodes.ny() - 1 : 0, readers, [&](const Axis& rows) {
    const int first = static_cast<int>(rows.begin * refinement) - depth;
    const int end = static_cast<int>(std::ceil((rows.end - 1) * refinement)) + 1 + depth;
    if (nodes.periodic(1)) return all.with(1, {first, end});
    return all.with(1, {std::max(first, all[1].first), std::min(end, all[1].end)});
  });
  if constexpr (std::is_same_v<T, double>) {
    if (is_mesh && nodes.periodic(1)) {
      add_laps(kernels::value_at(field, {0, nodes.ny() - 1}, 1) - kernels::value_at(field, {}, 1),
               window.copy_.slice(1));
    }
  }
  return window;
}

template class Window<float>;
template class Window<double>;

void widen_windows(const Extent& nodes, const std::function<void(double reach)>& attempt,
                   const std::function<bool()>& has_sufficed) {
  if (!nodes.is_divided()) return attempt(0);
  for (double reach = 3 + 1.0 * nodes.ny() / nodes.ranks()->count() / 16;; reach *= 4) {
    attempt(reach);
    if (reach > nodes.ny() || has_sufficed()) return;
  }
}

bool needs_wide_windows(const Extent& readers) {
  if (!readers.is_divided()) return false;
  const std::vector<int>& bounds = readers.axis(1).blocks->bounds();
  return std::adjacent_find(bounds.begin(), bounds.end()) != bounds.end();
}

}  // namespace kinemesh
