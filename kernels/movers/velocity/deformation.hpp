// The explicit flux of the deformation method, equations (33) and (34) of Zegeling (2005), in the
// index space of a plane mesh with walls.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// A flux at the nodes whose divergence is minus the cells' surplus, which must sum to zero.
/// `sums` is a workspace at the nodes.
void deformation_flux(ConstField surplus, Field sums, FieldView<float> flux);

}  // namespace kinemesh::kernels
