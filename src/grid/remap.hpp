#pragma once

#include "kernels/core/algebra.hpp"

namespace kinemesh {

/// Keeps the integrals of fields that are interpolated to another plane mesh.
class Conservation {
 public:
  explicit Conservation(Extent nodes)
      : areas_("remap::areas", nodes), room_("remap::room", nodes) {}

  /// The sum of a field's values, each times its node's share of the area.
  double integral(ConstField mesh, ConstField u) const;

  /// Gives a field an integral. The difference is shared in proportion to each value's room among
  /// its neighbours, and what is left, to its room within `range`. Returns what could not be placed
  /// without new extrema. The field needs its ghosts, and keeps them.
  double restore(double wanted, kernels::Interval range, ConstField mesh, Field u) const;

 private:
  Array<> areas_;
  Array<> room_;
};

}  // namespace kinemesh
