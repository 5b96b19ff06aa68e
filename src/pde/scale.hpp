#pragma once

#include "kernels/core/algebra.hpp"

namespace kinemesh {

/// By how much the sources of a field that floats, and the flows through its walls, fail to cancel.
struct Imbalance {
  double net = 0;
  double gross = 0;  ///< the same sum, of magnitudes
};

/// What a change of one field is measured against, so that no tolerance depends on its units.
struct Scale {
  kernels::Interval values{};  ///< all that the field has taken so far
  double coupled = 0;          ///< the size of the other fields' terms in its equation

  void include(kernels::Interval more) {
    values = {std::min(values.lowest, more.lowest), std::max(values.highest, more.highest)};
  }

  double size() const { return values.magnitude() + coupled; }

  /// A field that should be zero holds the rounding errors of the others, and has no range.
  double range() const { return values.width() + 1e-9 * size(); }

  /// That share of the field's range, but no less than rounding leaves uncertain.
  double allowance(double share) const { return share * values.width() + 1e-13 * size(); }
};

}  // namespace kinemesh
