// The faces and volumes of the wide schemes; docs/order.md has the formulas. Their sites and
// numbers are those of grid/difference_formulas.hpp. A corner lies on faces across both axes.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels::wide {

/// A mesh and its velocity, at the nodes or elsewhere.
enum Motion : int { motion_place = 0, motion_velocity = 2, motion_components = 4 };

/// What a corner has beyond its motion. The differences of all along a face are its *edge*.
enum Corner : int { corner_swirl = motion_components, corner_moment, corner_components };

enum Face : int {
  face_normal = 0,     ///< two components; times the face's size and its weight in the quadrature
  face_by_across = 2,  ///< two components each, as in gradient_flux.hpp
  face_by_along = 4,
  face_sweep = 6,
  face_volume,  ///< whose divergence is the volume
  face_components
};

void complete_corners(bool is_round, Field corners);

/// `across` and `along` are the mesh's derivatives.
struct FaceParts {
  ConstField motion;
  ConstField edges;
  ConstField across;
  ConstField along;
};

/// But for the volume. Returns the least ratio of a face's Jacobian to that which the link between
/// its two nodes would give.
double measure_faces(int axis, const Box& box, bool is_round, ConstField mesh,
                     const FaceParts& parts, Field faces);

/// Also in the ghosts, since it grows across a seam.
void measure_face_volumes(int axis, bool is_round, const FaceParts& parts, Field faces);

/// From a field's derivatives across the faces and along them.
void face_gradients(const Box& box, ConstField faces, ConstField across, ConstField along,
                    Field gradients);

/// What the gradient of one field on the faces adds to its second derivatives, times their volume.
void hessian_flows(const Box& box, ConstField faces, ConstField gradient, Field flows);

/// result = (a + b) / volumes.
void per_volume(ConstField a, ConstField b, ConstField volumes, Field result);

/// Both write four components: the place and the normal of each face, or its two ends in the order
/// in which the normal points to the right.
void gather_sites(const Box& box, ConstField places, ConstField faces, Field sites);
void gather_ends(int axis, const Box& box, ConstField corners, Field ends);

}  // namespace kinemesh::kernels::wide
