// Parts of arrays on their way between ranks.
#pragma once

#include <vector>

#include "kernels/core/field.hpp"
#include "kernels/halo/blocks.hpp"

namespace kinemesh {

/// A box of a field, with all components.
template <class T>
Parcel parcel_of(FieldView<T> field, const Box& box, int peer) {
  constexpr std::ptrdiff_t size = sizeof(T);
  // With their padding, whole rows are one run.
  const bool is_whole = box[0].first < 0 && box[0].end > field.nx();
  const std::ptrdiff_t width = is_whole ? field.component_stride() : box[0].size();
  auto* first = const_cast<std::remove_const_t<T>*>(
      field.address({box[0].first, box[1].first, box[2].first}));
  return {peer,
          reinterpret_cast<char*>(first),
          static_cast<std::size_t>(size * width),
          {{field.components(), size * field.component_stride()},
           {box[1].size(), size * field.row_stride()},
           {box[2].size(), size * field.layer_stride()}}};
}

/// Completes an undivided plane array of which each rank has written its rows of `nodes`. The view
/// must have all components.
template <class T>
void gather_blocks(const Extent& nodes, FieldView<T> whole) {
  if (!nodes.is_divided()) return;
  std::vector<int> starts = nodes.axis(1).blocks->bounds();
  const int cells = starts.back();
  std::replace(starts.begin(), starts.end(), cells, nodes.ny());
  nodes.ranks()->gather(reinterpret_cast<char*>(whole.address({-nodes.axis(0).ghosts})),
                        whole.row_stride() * sizeof(T), starts, Memory::device);
}

}  // namespace kinemesh
