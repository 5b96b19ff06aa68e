// Terms that read gradients between the nodes: fluxes, and the second derivatives of a source. Like
// diffusion, they reach only the nine nodes round each. wall_gradients.hpp has the faces on walls.
#pragma once

#include "kernels/core/tensor.hpp"
#include "kernels/pde/finite_volumes.hpp"

namespace kinemesh::kernels {

/// Two components each, for the face between a node and the next along one axis. A gradient there
/// is du times `by_across`, plus dv times `by_along`, with du and dv as in control_volumes.hpp.
enum FaceSlope : int {
  slope_site = 0,  ///< the middle between the two nodes
  slope_by_across = 2,
  slope_by_along = 4,
  slope_normal = 6,  ///< as long as the face, also in a body of revolution
  face_slope_components = 8
};

/// One quantity on the faces across both axes. It is zero on walls.
struct OnFaces {
  ConstField across[2];

  OnFaces slice(int first, int count) const {
    return {{across[0].slice(first, count), across[1].slice(first, count)}};
  }
};

void measure_face_slopes(int axis, ConstField mesh, Field slopes);

void face_gradients(int axis, ConstField slopes, ConstField fields, Field gradients);

/// Adds what a flux takes out of each control volume to the residual of stage_residual().
void add_gradient_flux(const StageGeometry& geometry, const StageEquation& equation,
                       const OnFaces& flux, Field residual);

/// `derivatives` are the flux's by an unknown, and then by the two parts of its gradient.
void add_gradient_flux_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                                const OnFaces& slopes, const OnFaces& derivatives, double scale,
                                Field block);

/// Each second derivative of u as the divergence of a first, so that u_xx + u_yy is what a
/// diffusion gives.
void conservative_hessian(const OnFaces& slopes, ConstField plane_area, ConstField u, Field result);

/// `derivatives` are a source's by those three.
void add_hessian_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                          const OnFaces& slopes, ConstField derivatives, double scale, Field block);

/// What the gradient on a face with this normal adds to the second derivatives, times their area.
KINEMESH_FUNCTION Tensor hessian_share(Vector normal, Vector gradient) {
  return {normal.x * gradient.x, 0.5 * (normal.x * gradient.y + normal.y * gradient.x),
          normal.y * gradient.y};
}

/// The derivative by that gradient of a source that has these by the second derivatives.
KINEMESH_FUNCTION Vector through_hessian(Tensor derivatives, Vector normal) {
  return Tensor{derivatives.xx, 0.5 * derivatives.xy, derivatives.yy} * normal;
}

}  // namespace kinemesh::kernels
