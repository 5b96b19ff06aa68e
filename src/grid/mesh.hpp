#pragma once

#include <string>

#include "grid/domain.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"

namespace kinemesh {

/// The upwind scheme solves a line as a plane with one periodic row.
inline Extent strip_of(const Extent& line) {
  return Extent(line.nx(), 2).with_seam(0, line.periodic(0)).with_seam(1);
}
inline bool is_strip(const Extent& nodes) { return nodes.ny() == 2 && nodes.periodic(1); }

Array<> uniform_mesh(const Domain& domain);

/// Calls move(share), which writes `to`, with the shares 1, 1/2, 1/4, ... until every corner of
/// every cell keeps the part `kept` of its Jacobian all the way from `from`. Returns that share; if
/// there is none, zero, with `to` a copy of `from`.
template <class Move>
double largest_safe_share(ConstField from, Field to, const Move& move, double kept = 0.1) {
  for (double share = 1; share > 1e-9; share /= 2) {
    move(share);
    if (kernels::jacobian_retained(from, to) >= kept) return share;
  }
  kernels::copy_mesh(from, to);
  return 0;
}

/// The same for a move in straight lines that `to` holds already.
double retreat(ConstField from, Field to);

/// "x = 0.5, y = 1", for messages.
std::string position_of(ConstField mesh, kernels::Node node);

}  // namespace kinemesh
