#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// What lies beyond a wall.
enum class Ghosts {
  copy,   ///< of the wall's value: a central difference becomes half a one-sided one
  mirror  ///< of the value next to the wall
};

/// Fills the ghosts at the walls, and joins the seams. Fields on a mesh carry copies; whoever
/// writes one fills its ghosts.
void fill_ghosts(Field field, Ghosts rule = Ghosts::copy);

/// The same for a mesh, whose coordinates grow by the domain's widths across a seam.
void fill_mesh_ghosts(Field mesh, Vector widths);

/// In each periodic direction and between the blocks of ranks, gives the closing nodes and the
/// ghosts the values that they repeat.
void join_seams(Field field);

/// The two halves of that, for a mesh that grows by `jump` across the seam.
void join_along_i(double jump, Field field);
void join_along_j(double jump, Field field);

}  // namespace kinemesh::kernels
