// Measures by which a driver watches the solution.
#pragma once

#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// The largest swing of a field where it turns at three nodes in a row, as no resolved wave does.
/// `along_walls` includes the lines of nodes that lie in the walls.
double largest_zigzag(ConstField field, bool along_walls);

/// At each node, the larger of the fourth differences along the axes, in magnitude. Near a wall it
/// is that of the nearest five nodes. Near a corner it is zero, since two walls that disagree leave
/// a field sharp there on any mesh.
void measure_sharpness(ConstField field, Field result);

/// Two integrals over the domain. For a front, their ratio is the share of it that was crossed.
struct Headway {
  double change;     ///< of the field at fixed places, in magnitude
  double variation;  ///< the length of its gradient, with the domain's widths as units
};

/// A change of a field's level and size, to factor u + shift, which moves no feature.
struct Swelling {
  double factor = 1;
  double shift = 0;
};

/// Of a field that was `before` on the mesh `from`, and is `after` on the mesh `to`.
Headway measure_headway(Vector widths, ConstField from, ConstField to, ConstField before,
                        ConstField after, Swelling swelling);

}  // namespace kinemesh::kernels
