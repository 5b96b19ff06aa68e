// What a formula needs to integrate a flux over the faces of the control volumes. The faces here
// include those on walls, which lie between a node and its ghost.
#pragma once

#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/wall_terms.hpp"

namespace kinemesh::kernels {

/// Two components each.
enum FaceSite : int {
  site_before = 0,  ///< the node before the face
  site_after = 2,
  site_middle = 4,  ///< of the face
  site_normal = 6,  ///< as long as the face
  site_components = 8
};

/// `sides` takes the fields before each face, and then those after it.
void gather_faces(int axis, ConstField mesh, ConstField fields, Field sites, Field sides);

/// Adds what enters each control volume, but nothing through a wall that prescribes its flux.
void add_inflow(int axis, const Walls& walls, ConstField crossing, Field rate);

}  // namespace kinemesh::kernels
