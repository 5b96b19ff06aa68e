// Kernels that are wrong on purpose, in ways that a CPU forgives.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::testing {

/// Each node adds its western neighbour, which another iteration writes.
void running_sum(Field values);

/// Every iteration writes the same place.
void last_one_wins(Field values);

void read_past_ghosts(ConstField values, Field result);

}  // namespace kinemesh::testing
