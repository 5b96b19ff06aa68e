// Kernels that measure the machine.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::perf {

/// McCalpin's triad: a = b + 3 c.
void triad(ConstField b, ConstField c, Field a);

inline constexpr int polynomial_flops = 1024;

/// Independent chains of multiply-adds on each value.
void polynomial(Field values);

}  // namespace kinemesh::perf
