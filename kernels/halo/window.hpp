// For the kernels that read further than the ghosts of a block, where ranks divide the axis j.
#pragma once

#include <functional>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// A copy of a part of a divided field, from whichever ranks hold it, under the field's own
/// indices. It goes on across a seam along j. Of an undivided field it is just a view.
template <class T>
class Window : public FieldView<const T> {
 public:
  /// The columns and rows, ghosts included, that the reader of some rows wants.
  using Wanted = std::function<Box(const Axis& rows)>;

  /// `period` is the number of rows after which the field repeats, or 0. `readers` are the nodes
  /// that the kernel will visit.
  Window(FieldView<const T> field, int period, const Extent& readers, const Wanted& wanted);

  /// This rank's block, its ghosts, and so many more rows on each side. For a reach of many times
  /// the field, it is the whole field, undivided.
  static Window around(FieldView<const T> field, double reach);
  /// The same round the block of another grid. If the field is a mesh, its y grows across the seam.
  static Window around(FieldView<const T> field, double reach, const Extent& readers, bool is_mesh);

  /// After how many rows a kernel must bring an index back.
  int period() const { return period_; }

 private:
  Array<T> copy_;
  int period_;
};

inline Window<double> mesh_window(ConstField mesh, double reach) {
  return Window<double>::around(mesh, reach, mesh.extent(), true);
}

/// A reach that is measured only if a window needs it.
template <class Measure>
double reach_beyond(const Extent& nodes, const Measure& measure) {
  return nodes.is_divided() ? measure() : 0;
}

/// For a kernel whose reach is not known beforehand: tries ever wider ones.
void widen_windows(const Extent& nodes, const std::function<void(double reach)>& attempt,
                   const std::function<bool()>& has_sufficed);

/// Whether a walk that stops in this cell may have been cut short by the end of a window.
KINEMESH_FUNCTION bool is_at_end(const Axis& window, int cell) {
  const bool goes_on = window.periodic && !window.wraps();
  return (cell == window.begin && (window.begin > 0 || goes_on)) ||
         (cell == window.end - 2 && (window.end < window.count || goes_on));
}

/// Whether so few ranks hold these nodes that each draws on many blocks of a finer grid.
bool needs_wide_windows(const Extent& readers);

}  // namespace kinemesh
