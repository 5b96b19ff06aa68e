// The one place that fills ghosts.
#pragma once

#include <climits>

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh {

/// What the ghosts of an array hold. At a seam, and between the blocks of ranks, they and the
/// closing nodes repeat the nodes that they stand for.
struct Halo {
  /// Beyond a wall.
  enum Rule {
    copy,      ///< of the wall's value: a central difference becomes half a one-sided one
    mirror,    ///< the values as far inside
    parabola,  ///< through the three nearest values
    untouched
  };

  Rule at_walls = copy;
  Triple periods{};  ///< for a mesh: by how much each coordinate grows across its seam
  int cut = 0;       ///< of a C-grid, as in cut.hpp; both nodes of each pair get their mean

  void fill(Field field) const;
  /// Only at the two ends of one axis, and in no more than so many columns.
  template <class T>
  void fill_along(int axis, FieldView<T> field, int columns = INT_MAX / 2) const;
};

namespace kernels {

/// Fields on a mesh carry copies; whoever writes one fills its ghosts.
inline void fill_ghosts(Field field) { Halo{}.fill(field); }
/// For an array whose ghosts beyond the walls are not read, or must stay zero.
inline void join_seams(Field field) { Halo{Halo::untouched}.fill(field); }

}  // namespace kernels
}  // namespace kinemesh
