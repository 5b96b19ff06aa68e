// Mathematics for kernels.
#pragma once

#include <cmath>

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

// glibc has SIMD versions of these, but announces them only under -ffast-math, which would also
// discard the checks for NaN.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__CUDACC__)
#if __GLIBC_PREREQ(2, 35)
#define KINEMESH_HAS_SIMD(name, ...) \
  extern "C" double name(__VA_ARGS__) noexcept __attribute__((simd("notinbranch")))
KINEMESH_HAS_SIMD(exp, double);
KINEMESH_HAS_SIMD(log, double);
KINEMESH_HAS_SIMD(cbrt, double);
KINEMESH_HAS_SIMD(sin, double);
KINEMESH_HAS_SIMD(cos, double);
KINEMESH_HAS_SIMD(tan, double);
KINEMESH_HAS_SIMD(asin, double);
KINEMESH_HAS_SIMD(acos, double);
KINEMESH_HAS_SIMD(atan, double);
KINEMESH_HAS_SIMD(sinh, double);
KINEMESH_HAS_SIMD(cosh, double);
KINEMESH_HAS_SIMD(tanh, double);
KINEMESH_HAS_SIMD(erf, double);
KINEMESH_HAS_SIMD(erfc, double);
KINEMESH_HAS_SIMD(pow, double, double);
KINEMESH_HAS_SIMD(atan2, double, double);
KINEMESH_HAS_SIMD(hypot, double, double);
#undef KINEMESH_HAS_SIMD
#endif
#endif

namespace kinemesh {

template <class T>
KINEMESH_FUNCTION T min(T a, T b) {
  return b < a ? b : a;
}

template <class T>
KINEMESH_FUNCTION T max(T a, T b) {
  return b > a ? b : a;
}

template <class T>
KINEMESH_FUNCTION T clamp(T value, T lowest, T highest) {
  return min(max(value, lowest), highest);
}

KINEMESH_FUNCTION double square(double value) { return value * value; }

}  // namespace kinemesh
