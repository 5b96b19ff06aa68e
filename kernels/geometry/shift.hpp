// A shift moves each node in the computational unit square or cube, over which the nodes are even.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// Cubics keep a mesh smooth. Straight lines keep a steep grading from folding, and a monitor
/// positive.
enum class Between { cubics, lines };

/// Reads a mesh at each node's place plus a share of its shift. The result gets no ghosts.
void apply_shift(ConstField mesh, ConstField shift, double share, Field result,
                 Between between = Between::cubics);

/// The same for a monitor whose seams are joined, along straight lines.
void carry_monitor(ConstField monitor, ConstField shift, double share, Field result);

}  // namespace kinemesh::kernels
