// Rows of arrays on their way between ranks.
#pragma once

#include <vector>

#include "kernels/core/field.hpp"
#include "kernels/halo/blocks.hpp"

namespace kinemesh {

/// The columns [i0, i1) of some rows, with all components.
template <class T>
Parcel parcel_of(FieldView<T> field, int i0, int i1, Span rows, int peer) {
  constexpr std::ptrdiff_t size = sizeof(T);
  // With their padding, whole rows are one run.
  const std::ptrdiff_t width = i0 < 0 && i1 > field.nx() ? field.component_stride() : i1 - i0;
  auto* first = const_cast<std::remove_const_t<T>*>(field.address(i0, rows.first, 0));
  return {peer,
          reinterpret_cast<char*>(first),
          static_cast<std::size_t>(size * width),
          {field.components(), size * field.component_stride()},
          {rows.end - rows.first, size * field.row_stride()}};
}

/// Gives a block's closing row and ghost rows the values of the neighbours, in the first `columns`
/// and the ghosts beside them. Across a seam they are copied as they are.
template <class T>
void join_blocks(FieldView<T> field, int columns) {
  const Extent nodes = field.extent();
  if (!nodes.is_divided() || nodes.held_rows() == 0 || field.components() == 0) return;
  const int first = nodes.begin(1);
  const int last = nodes.end(1) - 1;
  const auto rows = [&](int from, int count, int peer) {
    return parcel_of(field, -1, columns + 1, {from, from + count}, peer);
  };
  std::vector<Parcel> sent;
  std::vector<Parcel> received;
  const std::optional<int> below = nodes.blocks->neighbour(-1, nodes.periodic_j);
  const std::optional<int> above = nodes.blocks->neighbour(1, nodes.periodic_j);
  // Downwards first on both lists, since the two neighbours may be one.
  if (below) sent.push_back(rows(first, 2, *below));
  if (above) received.push_back(rows(last, 2, *above));
  if (above) sent.push_back(rows(last - 1, 1, *above));
  if (below) received.push_back(rows(first - 1, 1, *below));
  nodes.ranks()->exchange(sent, received, Memory::device);
}

template <class T>
void join_blocks(FieldView<T> field) {
  join_blocks(field, field.nx());
}

/// Completes an undivided array of which each rank has written the rows of its block of `nodes`.
/// The view must have all components.
template <class T>
void gather_blocks(Extent nodes, FieldView<T> whole) {
  std::vector<int> starts = nodes.blocks->cuts();
  std::replace(starts.begin(), starts.end(), nodes.blocks->cuts().back(), nodes.ny);
  nodes.ranks()->gather(reinterpret_cast<char*>(whole.address(-1, 0, 0)),
                        whole.row_stride() * sizeof(T), starts, Memory::device);
}

}  // namespace kinemesh
