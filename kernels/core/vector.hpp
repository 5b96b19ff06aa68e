// Vectors in D dimensions.
#pragma once

#include <array>
#include <cmath>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// One number for each axis, on the host. Those of axes that a mesh lacks are not read.
using Triple = std::array<double, 3>;

template <int D>
struct VectorOf {
  double along[D];

  KINEMESH_FUNCTION double& operator[](int axis) { return along[axis]; }
  KINEMESH_FUNCTION double operator[](int axis) const { return along[axis]; }
};

/// In a plane the entries also have names.
template <>
struct VectorOf<2> {
  double x;
  double y;

  KINEMESH_FUNCTION double& operator[](int axis) { return axis == 0 ? x : y; }
  KINEMESH_FUNCTION double operator[](int axis) const { return axis == 0 ? x : y; }
};

using Vector = VectorOf<2>;

template <int N, class Term>
KINEMESH_FUNCTION double sum_of(const Term& term) {
  if constexpr (N == 1) {
    return term(0);
  } else {
    return sum_of<N - 1>(term) + term(N - 1);
  }
}

template <int D, class Entry>
KINEMESH_FUNCTION VectorOf<D> vector_of(const Entry& entry) {
  VectorOf<D> vector{};
  unrolled<D>([&](int axis) { vector[axis] = entry(axis); });
  return vector;
}

template <int D>
VectorOf<D> first_of(const Triple& triple) {
  VectorOf<D> vector{};
  for (int axis = 0; axis < D; ++axis) vector[axis] = triple.at(axis);
  return vector;
}

template <int D>
KINEMESH_FUNCTION VectorOf<D> position_of(const Index<D>& index) {
  return vector_of<D>([&](int axis) -> double { return index[axis]; });
}

template <int D>
KINEMESH_FUNCTION VectorOf<D> operator+(const VectorOf<D>& a, const VectorOf<D>& b) {
  return vector_of<D>([&](int n) { return a[n] + b[n]; });
}
template <int D>
KINEMESH_FUNCTION VectorOf<D> operator-(const VectorOf<D>& a, const VectorOf<D>& b) {
  return vector_of<D>([&](int n) { return a[n] - b[n]; });
}
template <int D>
KINEMESH_FUNCTION VectorOf<D> operator*(double s, const VectorOf<D>& a) {
  return vector_of<D>([&](int n) { return s * a[n]; });
}
template <int D>
KINEMESH_FUNCTION VectorOf<D> scaled(const VectorOf<D>& a, const VectorOf<D>& factors) {
  return vector_of<D>([&](int n) { return a[n] * factors[n]; });
}
template <int D>
KINEMESH_FUNCTION double dot(const VectorOf<D>& a, const VectorOf<D>& b) {
  return sum_of<D>([&](int n) { return a[n] * b[n]; });
}
template <int D>
KINEMESH_FUNCTION double largest_entry(const VectorOf<D>& a) {
  double largest = 0;
  unrolled<D>([&](int n) { largest = std::fabs(a[n]) > largest ? std::fabs(a[n]) : largest; });
  return largest;
}

KINEMESH_FUNCTION double cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }
KINEMESH_FUNCTION Vector turned_right(Vector a) { return {a.y, -a.x}; }

/// D components, from `first` on.
template <int D, class T>
KINEMESH_FUNCTION VectorOf<D> vector_at(const FieldView<T>& field, const Index<D>& index,
                                        int first = 0) {
  return vector_of<D>([&](int c) -> double { return field(index, first + c); });
}
template <class T>
KINEMESH_FUNCTION Vector vector_at(const FieldView<T>& field, int i, int j, int first = 0) {
  return vector_at(field, Index<2>{i, j}, first);
}

template <int D, class T>
KINEMESH_FUNCTION void store(const FieldView<T>& field, const Index<D>& index,
                             const VectorOf<D>& vector, int first = 0) {
  unrolled<D>([&](int c) { field(index, first + c) = static_cast<T>(vector[c]); });
}
KINEMESH_FUNCTION void store(const Field& field, int i, int j, Vector value, int first = 0) {
  store(field, Index<2>{i, j}, value, first);
}

}  // namespace kinemesh
