// Symmetric matrices of order 2 and 3.
#pragma once

#include "kernels/core/math.hpp"

namespace kinemesh {

/// Its entries are numbered as symmetric_entry() says.
template <int D>
struct TensorOf {
  double entries[symmetric_entries(D)];

  KINEMESH_FUNCTION double& operator[](int n) { return entries[n]; }
  KINEMESH_FUNCTION double operator[](int n) const { return entries[n]; }
  KINEMESH_FUNCTION double operator()(int a, int b) const { return entries[symmetric_entry(a, b)]; }
};

/// In a plane the entries also have names.
template <>
struct TensorOf<2> {
  double xx;
  double xy;
  double yy;

  KINEMESH_FUNCTION double& operator[](int n) { return n == 0 ? xx : (n == 1 ? xy : yy); }
  KINEMESH_FUNCTION double operator[](int n) const { return n == 0 ? xx : (n == 1 ? xy : yy); }
  KINEMESH_FUNCTION double operator()(int a, int b) const { return (*this)[a + b]; }
};

using Tensor = TensorOf<2>;

/// From entry(a, b), with a <= b.
template <int D, class Entry>
KINEMESH_FUNCTION TensorOf<D> tensor_of(const Entry& entry) {
  TensorOf<D> tensor{};
  unrolled<D * D>([&](int n) {
    if (n / D <= n % D) tensor[symmetric_entry(n / D, n % D)] = entry(n / D, n % D);
  });
  return tensor;
}

template <int D = 2>
KINEMESH_FUNCTION TensorOf<D> isotropic(double s) {
  return tensor_of<D>([&](int a, int b) { return a == b ? s : 0; });
}
template <int D>
KINEMESH_FUNCTION TensorOf<D> outer(const VectorOf<D>& v) {
  return tensor_of<D>([&](int a, int b) { return v[a] * v[b]; });
}

template <int D>
KINEMESH_FUNCTION TensorOf<D> operator+(const TensorOf<D>& s, const TensorOf<D>& t) {
  return tensor_of<D>([&](int a, int b) { return s(a, b) + t(a, b); });
}
template <int D>
KINEMESH_FUNCTION TensorOf<D> operator-(const TensorOf<D>& s, const TensorOf<D>& t) {
  return tensor_of<D>([&](int a, int b) { return s(a, b) - t(a, b); });
}
template <int D>
KINEMESH_FUNCTION TensorOf<D> operator*(double s, const TensorOf<D>& t) {
  return tensor_of<D>([&](int a, int b) { return s * t(a, b); });
}
template <int D>
KINEMESH_FUNCTION VectorOf<D> operator*(const TensorOf<D>& t, const VectorOf<D>& v) {
  return vector_of<D>([&](int a) { return sum_of<D>([&](int b) { return t(a, b) * v[b]; }); });
}
template <int D>
KINEMESH_FUNCTION TensorOf<D> squared(const TensorOf<D>& t) {
  return tensor_of<D>(
      [&](int a, int b) { return sum_of<D>([&](int n) { return t(a, n) * t(n, b); }); });
}

/// The determinant times the inverse.
template <int D>
KINEMESH_FUNCTION TensorOf<D> adjugate(const TensorOf<D>& t) {
  if constexpr (D == 2) {
    return {t.yy, -t.xy, t.xx};
  } else {
    return tensor_of<D>([&](int a, int b) {
      return t((a + 1) % D, (b + 1) % D) * t((a + 2) % D, (b + 2) % D) -
             t((a + 1) % D, (b + 2) % D) * t((a + 2) % D, (b + 1) % D);
    });
  }
}
template <int D>
KINEMESH_FUNCTION double trace(const TensorOf<D>& t) {
  return sum_of<D>([&](int a) { return t(a, a); });
}
template <int D>
KINEMESH_FUNCTION double determinant(const TensorOf<D>& t) {
  return sum_of<D>([&, cofactors = adjugate(t)](int a) { return t(0, a) * cofactors(0, a); });
}
template <int D>
KINEMESH_FUNCTION TensorOf<D> inverse(const TensorOf<D>& t) {
  return (1 / determinant(t)) * adjugate(t);
}

KINEMESH_FUNCTION double largest_eigenvalue(const Tensor& t) {
  return trace(t) / 2 + std::sqrt(square((t.xx - t.yy) / 2) + square(t.xy));
}
/// By Viete's formula for the roots of a cubic. That of an isotropic tensor keeps its bits.
KINEMESH_FUNCTION double largest_eigenvalue(const TensorOf<3>& t) {
  const double mean = t(0, 0) + (t(1, 1) - t(0, 0) + (t(2, 2) - t(0, 0))) / 3;
  const TensorOf<3> deviator = t - isotropic<3>(mean);
  const double spread = std::sqrt(trace(squared(deviator)) / 6);
  const double cosine = determinant((1 / (spread + 1e-300)) * deviator) / 2;
  return mean + 2 * spread * std::cos(std::acos(clamp(cosine, -1.0, 1.0)) / 3);
}

/// The root of a positive definite tensor, given the root of its determinant (Cayley-Hamilton).
KINEMESH_FUNCTION Tensor root(const Tensor& t, double root_of_determinant) {
  const double scale = 1 / std::sqrt(trace(t) + 2 * root_of_determinant + 1e-300);
  return scale * (t + isotropic(root_of_determinant));
}
KINEMESH_FUNCTION TensorOf<3> root(const TensorOf<3>& t, double root_of_determinant) {
  // The root's three invariants. Each round divides their error by nine at the least.
  const double third = root_of_determinant;
  const double minors = trace(adjugate(t));
  double second = std::sqrt(3 * minors);
  double first = std::sqrt(trace(t) + 2 * second);
  unrolled<5>([&](int) {
    second = std::sqrt(minors + 2 * first * third);
    first = std::sqrt(trace(t) + 2 * second);
  });
  return (1 / (first * second - third)) *
         ((square(first) - second) * t + isotropic<3>(first * third) - squared(t));
}

template <int D>
KINEMESH_FUNCTION TensorOf<D> tensor_at(const ConstField& field, const Index<D>& index,
                                        int first = 0) {
  return tensor_of<D>([&](int a, int b) { return field(index, first + symmetric_entry(a, b)); });
}
KINEMESH_FUNCTION Tensor tensor_at(const ConstField& field, int i, int j, int first = 0) {
  return tensor_at(field, Index<2>{i, j}, first);
}

template <int D, class T>
KINEMESH_FUNCTION void store(const FieldView<T>& field, const Index<D>& index,
                             const TensorOf<D>& tensor, int first = 0) {
  unrolled<symmetric_entries(D)>(
      [&](int n) { field(index, first + n) = static_cast<T>(tensor[n]); });
}

}  // namespace kinemesh
