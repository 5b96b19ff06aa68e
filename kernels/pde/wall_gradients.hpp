// What the fields and their gradients on the walls add to the equations. As in wall_terms.hpp, an
// array on the walls has one row for each side.
//
// A gradient there is that of a parabola through three nodes, so it reaches beyond the nine. The
// Jacobian's blocks hold a straight line's, and its `bends` the coefficients of the second
// differences that make up the rest.
#pragma once

#include "kernels/pde/wall_terms.hpp"

namespace kinemesh::kernels {

/// x and y, and then the outward normal of length 1.
inline constexpr int wall_site_components = 4;

void gather_wall_sites(ConstField mesh, ConstField fields, Field sites, Field values,
                       Field gradients);

/// Bit `side` is set for each wall that is meant.
using SideSet = unsigned;

/// Gives one field's gradients these outward parts.
void impose_wall_slopes(SideSet sides, ConstField sites, ConstField slopes, Field gradients);

void copy_on_sides(SideSet sides, ConstField source, Field result);

/// Completes conservative_hessian() of gradient_flux.hpp.
void add_wall_hessian(const StageGeometry& geometry, const Walls& walls, ConstField gradients,
                      Field result);

/// Completes add_gradient_flux(). It comes before add_wall_residual().
void add_wall_gradient_flux(const StageGeometry& geometry, const StageEquation& equation,
                            const Walls& walls, ConstField flux, Field residual);

/// The derivatives of one equation's terms by one unknown. Those that it lacks have no components.
struct WallDependence {
  ConstField sites;
  ConstField datum{};        ///< on the walls: of the equation's condition
  ConstField flux{};         ///< on the walls: as add_gradient_flux_jacobian() takes them
  ConstField by_gradient{};  ///< at the nodes: of the source
  ConstField by_hessian{};
  SideSet given_slopes = 0;  ///< where the unknown's outward derivative is prescribed
  double scale = 1;
};

/// Comes after add_wall_jacobian(). `by_slope` takes the rows' derivatives by a prescribed slope.
void add_wall_dependence(const StageGeometry& geometry, const StageEquation& equation,
                         const Walls& walls, const WallDependence& dependence, Field block,
                         Field bends, Field by_slope);

/// Adds factor a b to the coefficient of each wall node itself.
void add_wall_products(const Walls& walls, double factor, ConstField a, ConstField b, Field centre);

/// Adds what the bends make of x.
void add_bends(ConstField bends, ConstField x, Field product);

/// Two components at the nodes: the area that moving walls sweep in unit time, where they let the
/// field through and where they prescribe its flux.
void measure_wall_sweeps(const StageGeometry& geometry, const Walls& walls, Field sweeps);

}  // namespace kinemesh::kernels
