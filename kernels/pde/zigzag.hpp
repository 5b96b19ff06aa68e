#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// The largest swing of a field where it turns at three nodes in a row, as no resolved wave does.
double largest_zigzag(ConstField field, bool along_walls);

}  // namespace kinemesh::kernels
