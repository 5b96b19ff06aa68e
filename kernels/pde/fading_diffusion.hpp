// Where a diffusion fades with its field, as at the foot of a wetting front, nothing damps the
// ripples that moving nodes leave. These add just enough diffusion there to upwind the nodes'
// motion.
#pragma once

#include "kernels/core/math.hpp"
#include "kernels/pde/finite_volumes.hpp"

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

/// Those of a node's four faces: west, east, south and north.
inline constexpr int added_components = 4;

void measure_added_conductances(ConstField faces, ConstField terms, Field added);

/// Adds their flows to the residual of stage_residual() and to the block of stage_jacobian().
void add_conductances(ConstField added, ConstField stage_area, const StageEquation& equation,
                      Field residual, Field block);

}  // namespace kinemesh::kernels
