// Derivatives in physical space, by the chain rule.
#pragma once

#include <array>

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// One component for each field and axis.
void gradients(ConstField mesh, ConstField fields, Field result);

/// On a line or a plane, from the derivatives of the mesh and of the fields along each axis.
void gradients_from(const std::array<ConstField, 2>& of_mesh,
                    const std::array<ConstField, 2>& of_fields, Field result);

/// Raises them to second order on the walls.
void refine_wall_gradients(ConstField mesh, ConstField fields, Field gradients);

/// For each field xx, xy, yy, and in a solid then xz, yz, zz. Wall nodes take the value next to
/// them.
void hessians(ConstField mesh, ConstField fields, Field result);

}  // namespace kinemesh::kernels
