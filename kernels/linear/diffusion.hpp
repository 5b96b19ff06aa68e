// The matrix of -div(K grad u) in index space, with no flux through the walls.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// Where u lies. The tensor K lies at the other place; in cells, it is zero beyond the walls.
enum class Unknowns { in_cells, at_nodes };

/// The matrix is symmetric, and bounds from above the one that the mean differences round each K
/// would make. Its diagonal is multiplied by `dominance`.
void assemble_diffusion(FieldView<const float> conductivities, Unknowns unknowns, double dominance,
                        Field coefficients);

}  // namespace kinemesh::kernels
