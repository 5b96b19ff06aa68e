// Copies between a field and an array of any layout that a kernel can reach.
#pragma once

#include <cstddef>

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

template <class T>
struct Strided {
  T* first;                   ///< the value at the first node held
  std::ptrdiff_t strides[3];  ///< along i, j and k; they may be negative
};

void gather(Strided<const double> source, Field result);
void scatter(ConstField source, Strided<double> result);

}  // namespace kinemesh::kernels
