// Kernels that move nodes along a flux of the monitor's mass. They work in the index space of the
// present mesh, where a cell's share of the mass is its density. docs/velocity.md has the
// equations.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// The extent of an array with one value for each cell of a mesh with these nodes.
inline Extent cells_of(Extent nodes) {
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    if (!nodes.periodic(axis)) nodes = nodes.shortened(axis);
  }
  return nodes;
}

/// Each cell's integral of the density. Overwrites the density's ghosts.
void weigh_cells(ConstField mesh, Field density, Field masses);

/// At the nodes. Through the pseudo-time s from 0 to 1 a node has the velocity
/// flux / (1 + s (share - 1)). If div flux = 1 - share, that blends the density of the nodes from
/// what it is to the monitor's.
struct Flow {
  FieldView<float> flux;  ///< none through a wall
  FieldView<float> share;
};

/// Takes the mean of the cells round each node, ghosts included, and clears the flux.
void begin_flow(ConstField shares, const Flow& flow);

/// Of the whole flow, in the computational unit square or cube.
double mean_square_shift(const Flow& flow);

/// The flow up to the pseudo-time `end`.
struct Journey {
  Flow flow;
  double end;
  int substeps;
};

/// The most by which the velocity differs between neighbouring nodes.
double steepness(const Flow& flow);

/// Integrates the velocity. `widths` are the domain's; the ghosts of `moved` are not filled.
void carry_nodes(const Journey& journey, ConstField mesh, Triple widths, Field moved);

/// Advects the level set functions, which are the indices at first, and keeps what they gain. Each
/// node then goes to where the level sets of its indices meet.
void follow_levels(const Journey& journey, FieldView<float> gains, ConstField mesh, Triple widths,
                   Field moved);

}  // namespace kinemesh::kernels
