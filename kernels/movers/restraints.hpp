// What the movers that obey pins and thin layers share.
#pragma once

#include "kernels/core/math.hpp"

namespace kinemesh::kernels {

/// How many times stiffer than themselves two layers are tied, whose cells are A times as long as
/// thick: A^2 - 1. The multigrid, in single precision, loses track of very stiff layers unless a
/// wall holds them; `held` says how firmly, from 0 to 1.
KINEMESH_FUNCTION double tie_between_layers(double log_of_squared_aspect, double held) {
  return clamp(std::exp(log_of_squared_aspect) - 1, 0.0, 2e3 + 1e7 * held);
}

/// Where `pins` is not zero.
void clear_pinned(ConstField pins, Field field);

/// result = from + share slack (to - from), with a slack for each node.
void go_part_way(ConstField from, ConstField to, double share, ConstField slack, Field result);

}  // namespace kinemesh::kernels
