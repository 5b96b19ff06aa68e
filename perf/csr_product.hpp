#pragma once

#include <functional>

#include "kernels/core/field.hpp"

namespace kinemesh::perf {

/// Kokkos Kernels' product of this block, in compressed sparse rows, with one vector.
std::function<void()> csr_product(ConstField block);

}  // namespace kinemesh::perf
