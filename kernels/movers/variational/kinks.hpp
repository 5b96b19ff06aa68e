// Kinks in the spacing of a mesh's lines, which the wide schemes cannot bear.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// For each axis of a plane, by what share of a cell the next cell is longer than the last. A node
/// on a wall has none across it.
void measure_gradings(ConstField mesh, Field gradings);

/// The shift that takes out what the gradings differ from their neighbours' by more than `allowed`.
/// They must have their seams joined. Returns the largest of those differences.
double shift_against_kinks(ConstField gradings, double allowed, Field shift);

}  // namespace kinemesh::kernels
