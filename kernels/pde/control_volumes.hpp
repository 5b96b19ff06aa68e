// The faces between the control volumes of neighbouring nodes, on a moving mesh.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// Components of the face between a node and the next one along an axis. Faces on walls are zero.
/// With du the difference of u across the face and dv its mean difference along it, the diffusive
/// flux is the sum over x and y of D (across du + along dv).
enum FaceComponent : int {
  face_normal = 0,  ///< two components; as long as the face
  face_sweep = 2,   ///< the area that the face sweeps in unit time
  face_across = 3,  ///< two components
  face_along = 5,   ///< two components
  face_components = 7
};

/// A face has the index of the node before it.
inline Box faces_across(int axis, Extent nodes) {
  return axis == 0 ? nodes.held({{0, nodes.nx() - 1}, {0, nodes.ny()}})
                   : nodes.owned({{0, nodes.nx()}, {0, nodes.ny() - 1}});
}

/// With those on the walls, which lie between a node and its ghost.
inline Box faces_and_walls_across(int axis, Extent nodes) {
  return {{axis - 1, nodes.nx()}, {nodes.begin(1) - axis, nodes.end(1)}};
}

/// The rate at which a node's control volume grows.
KINEMESH_FUNCTION double growth_at(const ConstField& faces, int i, int j) {
  constexpr int sweep_j = face_components + face_sweep;
  return (faces(i, j, face_sweep) - faces(i - 1, j, face_sweep)) +
         (faces(i, j, sweep_j) - faces(i, j - 1, sweep_j));
}

/// Fills the components of both axes. The sweeps round a node sum to the rate at which its
/// node_areas() grows, exactly: this is the discrete geometric conservation law.
void measure_faces(ConstField mesh, ConstField velocity, Field faces);
/// Only the normals and the sweeps across one axis, but on the walls too.
void measure_normals(int axis, ConstField mesh, ConstField velocity, Field faces);

/// The mean of the two nodes at each face, for all components.
void face_means(int axis, ConstField nodal, Field means);

}  // namespace kinemesh::kernels
