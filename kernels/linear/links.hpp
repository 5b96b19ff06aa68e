// The links from a point of a grid to half of its neighbours along the axes and the diagonals of
// the coordinate planes. The other half link to it.
#pragma once

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh {

/// One step forwards along `a`. If `b` is another axis, also one along that: forwards if it is the
/// later of the two, else backwards.
template <int D>
struct Link {
  static constexpr int count = D * D;

  int a;
  int b;

  KINEMESH_FUNCTION static Link numbered(int number) { return {number / D, number % D}; }
  KINEMESH_FUNCTION int number() const { return D * a + b; }
  KINEMESH_FUNCTION int step_along_b() const { return (a < b) - (a > b); }

  /// Where it leads; with a `sense` of -1, where the one that leads here begins.
  KINEMESH_FUNCTION Index<D> from(const Index<D>& start, int sense = 1) const {
    return start.moved(a, sense).moved(b, sense * step_along_b());
  }
};

}  // namespace kinemesh
