// Joins the pieces of lines that run through the blocks of several ranks.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/recurrence.hpp"

namespace kinemesh::kernels {

/// `chains` has one row for each component: what this rank's piece of each line does to
/// the value that enters it. Returns those values, in the same layout, after log2(ranks) exchanges.
template <class Chain>
Array<float> entering_values(const Blocks& blocks, Sweep order, FieldView<const Chain> chains);

}  // namespace kinemesh::kernels
