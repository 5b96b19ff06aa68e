// For the kernels that read further than the ghosts of a block.
#pragma once

#include <functional>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// A copy of a part of a divided field, from whichever ranks hold it, under the field's own
/// indices. It goes on across a seam along j. Of an undivided field it is just a view.
template <class T>
class Window : public FieldView<const T> {
 public:
  /// The columns and rows that a rank wants, ghosts included. All ranks must give the same answers.
  using Wanted = std::function<Box(int rank)>;

  /// `period` is the number of rows after which the field repeats, or 0.
  Window(FieldView<const T> field, int period, const Wanted& wanted);

  /// This rank's block, its ghosts, and so many more rows on each side. For a reach of many times
  /// the field, it is the whole field, undivided.
  static Window around(FieldView<const T> field, double reach);
  /// The same round the block of another grid. If the field is a mesh, its y grows across the seam.
  static Window around(FieldView<const T> field, double reach, Extent block, bool is_mesh);

 private:
  Array<T> copy_;
};

inline Window<double> mesh_window(ConstField mesh, double reach) {
  return Window<double>::around(mesh, reach, mesh.extent(), true);
}

}  // namespace kinemesh
