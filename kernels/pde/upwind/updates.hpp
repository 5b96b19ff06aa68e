// What the fluctuations of waves.hpp make of the nodes.
#pragma once

#include "kernels/core/algebra.hpp"
#include "kernels/pde/upwind/waves.hpp"

namespace kinemesh::kernels {

/// For a Crossing along this axis.
void invert_volumes(int axis, ConstField volumes, Field per_volumes);

/// The volumes after a sweep.
void grow_volumes(const Crossing& crossing, ConstField volumes, Field grown);

/// Gives the faces on the walls their signals. At those of `drains`, the drift must not empty the
/// node's half cell.
void close_signals(int axis, Index<2> drains, ConstField speeds, Field signals);

/// Adds each node's Courant number in a step of unit length to `rates`, and returns the largest.
double add_courant_rates(const Crossing& crossing, ConstField signals, Field rates);

/// What a wall does to a field in a sweep.
enum class WallRule {
  passes,   ///< the node's own flux
  shuts,    ///< no flux
  absorbs,  ///< the node acts as a whole cell, from which waves pass on unhindered
};

/// Gives the faces on the walls their fluctuations. `flux` is at the nodes.
void close_fluctuations(const Crossing& crossing, WallRule low, WallRule high, ConstField flux,
                        Field fluctuations);

/// Takes u through a sweep, which ends with the volumes `grown`. The normals across one axis do not
/// add up to zero, so the second sweep of a pair needs the nodes' fluxes before each of them.
void apply_sweep(const Crossing& crossing, ConstField fluctuations, ConstField grown,
                 const Sides& fluxes, ConstField u, Field result);

/// Turns the fluctuations into the whole flows, but for those of the moving faces' own values.
void add_own_fluxes(const Crossing& crossing, const Sides& fluxes, Field fluctuations);

/// Adds those to a rate of finite_volumes.hpp.
void add_flows(const Crossing& crossing, ConstField flows, ConstField u, ConstField start,
               Field rate);

/// Cuts u off at these bounds, and spreads what that takes or gives among the values between them.
void confine(Interval range, ConstField volumes, Field u);

}  // namespace kinemesh::kernels
