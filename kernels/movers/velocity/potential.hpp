// Kernels for the potential H of the geometric conservation law, equations (22) to (24) of Soheili
// and Ameri (2009). In index space the flux is K grad H, with H in the cells and K at the nodes.
#pragma once

#include "kernels/movers/velocity/flow.hpp"

namespace kinemesh {

/// The w for which w (velocity - reference velocity) has no curl: the monitor's density, or 1.
enum class Weight { monitor, uniform };

namespace kernels {

/// K = (share / w) times the inverse metric; on a wall, that of the wall, so that no flux crosses.
/// `spacing` is the unit of length.
void find_conductivities(ConstField mesh, double spacing, Weight weight, const Flow& flow,
                         FieldView<float> conductivities);

/// Makes the flux that of a displacement of the nodes, less its part through the walls.
void flux_of_displacement(ConstField mesh, double spacing, ConstField displacement,
                          const Flow& flow);

void add_divergence(FieldView<const float> flux, Field cells);

/// Adds K grad H. The potential needs its ghosts.
void add_potential_flux(FieldView<const float> conductivities, ConstField potential,
                        FieldView<float> flux);

}  // namespace kernels
}  // namespace kinemesh
