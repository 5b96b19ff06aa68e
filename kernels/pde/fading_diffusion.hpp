// Where a diffusion fades with its field, as at the foot of a wetting front, nothing damps the
// ripples that moving nodes leave. These add just enough diffusion there to upwind the nodes'
// motion.
#pragma once

#include "kernels/core/math.hpp"
#include "kernels/pde/finite_volumes.hpp"
#include "kernels/pde/gradient_flux.hpp"

namespace kinemesh::kernels {

/// What to add to the `conductance` between two nodes with these diffusions, if they move at
/// `speed`. It is of second order in the cell's size where the diffusion is smooth.
template <class Number>
KINEMESH_FUNCTION Number added_conductance(Number first, Number second, Number speed,
                                           Number conductance) {
  const Number rise = first < second ? second - first : first - second;
  const Number share = 4 * rise < first + second ? 4 * rise / (first + second) : Number(1);
  const Number wanted = 0.5 * share * (speed < Number(0) ? -speed : speed);
  return conductance < wanted ? wanted - conductance : Number(0);
}

/// The same for a gradient flux: what to add to it, where the field rises by `rise` along it.
template <class Number>
KINEMESH_FUNCTION Number added_flux(Number flux, Number rise, Number speed) {
  const Number wanted = -0.5 * (speed < Number(0) ? -speed : speed) * rise;
  if (flux * wanted < Number(0)) return wanted;
  return flux * flux < wanted * wanted ? wanted - flux : Number(0);
}

/// Those of a node's four faces: west, east, south and north.
inline constexpr int added_components = 4;

void measure_added_conductances(ConstField faces, ConstField terms, Field added);

/// The same from a gradient flux of u, across both axes.
void measure_secant_conductances(ConstField faces, const OnFaces& flux, ConstField u, Field added);

/// The same for a block of the Jacobian: the least that leave no neighbour a positive coefficient
/// (Kuzmin's algebraic upwinding).
void measure_upwinding(ConstField block, ConstField stage_area, double weight, Field added);

/// Adds their flows to the residual of stage_residual() and to the block of stage_jacobian().
void add_conductances(ConstField added, ConstField stage_area, const StageEquation& equation,
                      Field residual, Field block);

}  // namespace kinemesh::kernels
