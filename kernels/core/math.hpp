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

/// A symmetric 2x2 matrix.
struct Tensor {
  double xx;
  double xy;
  double yy;
};

KINEMESH_FUNCTION Tensor isotropic(double s) { return {s, 0, s}; }
KINEMESH_FUNCTION Tensor outer(Vector a) { return {a.x * a.x, a.x * a.y, a.y * a.y}; }
KINEMESH_FUNCTION Tensor operator+(Tensor a, Tensor b) {
  return {a.xx + b.xx, a.xy + b.xy, a.yy + b.yy};
}
KINEMESH_FUNCTION Tensor operator-(Tensor a, Tensor b) {
  return {a.xx - b.xx, a.xy - b.xy, a.yy - b.yy};
}
KINEMESH_FUNCTION Tensor operator*(double s, Tensor a) { return {s * a.xx, s * a.xy, s * a.yy}; }
KINEMESH_FUNCTION Vector operator*(Tensor a, Vector v) {
  return {a.xx * v.x + a.xy * v.y, a.xy * v.x + a.yy * v.y};
}
KINEMESH_FUNCTION double trace(Tensor a) { return a.xx + a.yy; }
KINEMESH_FUNCTION double determinant(Tensor a) { return a.xx * a.yy - a.xy * a.xy; }
KINEMESH_FUNCTION Tensor inverse(Tensor a) {
  return (1 / determinant(a)) * Tensor{a.yy, -a.xy, a.xx};
}
KINEMESH_FUNCTION Tensor squared(Tensor a) {
  return {a.xx * a.xx + a.xy * a.xy, a.xy * trace(a), a.yy * a.yy + a.xy * a.xy};
}
KINEMESH_FUNCTION double largest_eigenvalue(Tensor a) {
  return trace(a) / 2 + std::sqrt(square((a.xx - a.yy) / 2) + square(a.xy));
}

/// The root of a positive semi-definite `a`, given the root of its determinant (Cayley-Hamilton).
KINEMESH_FUNCTION Tensor root(Tensor a, double root_of_determinant) {
  const double scale = 1 / std::sqrt(trace(a) + 2 * root_of_determinant + 1e-300);
  return scale * (a + isotropic(root_of_determinant));
}

template <int D>
KINEMESH_FUNCTION Tensor tensor_at(const ConstField& field, const Index<D>& index, int first = 0) {
  return {field(index, first), field(index, first + 1), field(index, first + 2)};
}
KINEMESH_FUNCTION Tensor tensor_at(const ConstField& field, int i, int j, int first = 0) {
  return tensor_at(field, Index<2>{i, j}, first);
}

template <int D>
KINEMESH_FUNCTION void store(const Field& field, const Index<D>& index, Tensor value) {
  field(index, 0) = value.xx;
  field(index, 1) = value.xy;
  field(index, 2) = value.yy;
}

}  // namespace kinemesh
