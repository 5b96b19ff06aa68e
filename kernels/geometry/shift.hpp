// A shift moves each node in the computational unit square or cube, over which the nodes are even.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// Cubics keep a mesh smooth. Straight lines keep a steep grading from folding, and a monitor
/// positive.
enum class Between { cubics, lines };

/// Reads a field at each node's place plus a share of its shift. The field needs its ghosts, and
/// the result gets none.
void apply_shift(ConstField field, ConstField shift, double share, Field result,
                 Between between = Between::cubics);

}  // namespace kinemesh::kernels
