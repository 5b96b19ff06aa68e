// Kernels of one step towards the least energy of a mesh in a metric. docs/variational.md has the
// equations. What belongs to a cell is stored at its lowest node.
#pragma once

#include "kernels/core/vector.hpp"
#include "kernels/monitor/monitor.hpp"

namespace kinemesh::kernels {

/// Turns G in place into the metric M = G^2, which is scaled so that sqrt(det M) is the density
/// that `sizing` reads from G. `stretch` is how the monitor saw each axis.
void metric_from_monitor(Sizing sizing, Triple stretch, Field monitor);

/// The integral of sqrt(det M).
double metric_volume(ConstField mesh, ConstField metric);

/// Takes the mixed entries of M to zero towards the walls, except where sqrt(det M) is well above
/// `ordinary`. Mesh lines meet a wall at right angles in the metric, and so bend sharply there if
/// it is slanted.
void square_to_walls(double ordinary, Field metric);

/// The energy of each cell near the present mesh, as a function of a shift in index space.
struct CellEnergies {
  Field pulls;  ///< minus its gradient: for each corner, a vector
  /// For each component of the shift, the tensor K in its curvature, grad . K grad. The coupling
  /// between the components is left out.
  FieldView<float> stiffnesses;
};

/// In the metric times `scale`.
void expand_energies(ConstField mesh, ConstField metric, double scale, const CellEnergies& cells);

/// Adds an energy that resists the shear of the thin cells of a plane grid, whose parameters `mesh`
/// holds.
void tie_cells(ConstField log_aspects, ConstField mesh, const CellEnergies& cells);

/// Sums one component of the pulls on each node, for a shift in the unit square or cube.
void gather_pulls(ConstField pulls, int axis, Field rhs);

/// The nodes that may not shift along an axis.
struct Holds {
  int axis;
  bool all_walls;   ///< or else only those across the axis
  ConstField pins;  ///< may be empty
};

/// Makes the rows of those nodes so stiff that they hold their neighbours.
void stiffen_held(const Holds& holds, Field diagonal);
void clear_held(const Holds& holds, Field field);

}  // namespace kinemesh::kernels
