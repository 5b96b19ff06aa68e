// What boundary conditions add to the equations of finite_volumes.hpp.
// Data on the walls are kept as a field with one row for each side.
#pragma once

#include "kernels/pde/finite_volumes.hpp"
#include "kinemesh/wall_condition.hpp"

namespace kinemesh::kernels {

inline Extent wall_rows(const Extent& nodes) {
  return {std::max(nodes.nx(), nodes.ny()), side_count};
}

struct Walls {
  WallCondition conditions[side_count];
  ConstField data;
  int cut = 0;  ///< of cut.hpp; no wall, but for the trailing edge
  bool is_round = false;
  /// Whether a value does not hold in the corner at either end of its wall.
  bool yields[side_count][2] = {};
  bool moves[side_count] = {};
};

/// The wall nodes of the mesh that lies `share` of the way from one mesh to another.
void gather_wall_nodes(ConstField from, ConstField to, double share, Field nodes);

/// A value condition replaces the node's equation. In a corner it overrules the other side, and
/// two values are averaged.
void add_wall_residual(const StageGeometry& geometry, const StageEquation& equation,
                       const Walls& walls, Field residual);

/// Also moves the coefficients of ghosts to the nodes that they copy.
void add_wall_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                       const Dependence& dependence, const Walls& walls, Field block);

/// Scales each row on the cut by its share in the equation of the pair, so that the two add up to
/// it.
void share_rows_on_cut(const StageGeometry& geometry, const Walls& walls, Field rows);

/// What the conditions add to stage_rate.
void add_wall_rate(ConstField mesh, ConstField terms, const Walls& walls, Field rate);

/// Lets a node's own F through each wall that prescribes no flux.
void add_wall_transport(ConstField mesh, ConstField flux, const Walls& walls, Field rate);

/// Gives the nodes that have a prescribed value this multiple of it.
void impose_prescribed(const Walls& walls, Field field, double factor = 1);

}  // namespace kinemesh::kernels
