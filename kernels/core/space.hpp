// Indices, vectors and loops for kernels that are written once for D = 2 and D = 3.
#pragma once

#include "kernels/core/loop.hpp"
#include "kernels/core/math.hpp"

namespace kinemesh {

/// Calls visit(0), ..., visit(N - 1) with no loop, which would keep the loop round it from
/// vectorising.
template <int N, class Visit>
KINEMESH_FUNCTION void unrolled(const Visit& visit) {
  if constexpr (N > 0) {
    unrolled<N - 1>(visit);
    visit(N - 1);
  }
}

template <int N, class Term>
KINEMESH_FUNCTION double sum_of(const Term& term) {
  if constexpr (N == 1) {
    return term(0);
  } else {
    return sum_of<N - 1>(term) + term(N - 1);
  }
}

template <int N, class Entry>
KINEMESH_FUNCTION Values<N> values_of(const Entry& entry) {
  Values<N> values{};
  unrolled<N>([&](int n) { values[n] = entry(n); });
  return values;
}

template <int D>
Values<D> first_of(const Triple& triple) {
  Values<D> values{};
  std::copy_n(triple.begin(), D, values.value);
  return values;
}

template <int D>
KINEMESH_FUNCTION Values<D> operator+(const Values<D>& a, const Values<D>& b) {
  return values_of<D>([&](int n) { return a[n] + b[n]; });
}
template <int D>
KINEMESH_FUNCTION Values<D> operator-(const Values<D>& a, const Values<D>& b) {
  return values_of<D>([&](int n) { return a[n] - b[n]; });
}
template <int D>
KINEMESH_FUNCTION Values<D> operator*(double s, const Values<D>& a) {
  return values_of<D>([&](int n) { return s * a[n]; });
}
template <int D>
KINEMESH_FUNCTION Values<D> scaled(const Values<D>& a, const Values<D>& factors) {
  return values_of<D>([&](int n) { return a[n] * factors[n]; });
}
template <int D>
KINEMESH_FUNCTION double dot(const Values<D>& a, const Values<D>& b) {
  return sum_of<D>([&](int n) { return a[n] * b[n]; });
}
template <int D>
KINEMESH_FUNCTION double largest_entry(const Values<D>& a) {
  double largest = 0;
  unrolled<D>([&](int n) { largest = max(largest, std::fabs(a[n])); });
  return largest;
}

template <int D>
inline constexpr int corner_count = 1 << D;

/// Whether a cell's corner, numbered with one bit for each axis, is the far one along `axis`.
KINEMESH_FUNCTION constexpr int is_far(int corner, int axis) { return (corner >> axis) & 1; }

/// Of a node, or of the cell whose lowest corner that node is.
template <int D>
struct Index {
  int along[D];

  KINEMESH_FUNCTION int& operator[](int axis) { return along[axis]; }
  KINEMESH_FUNCTION int operator[](int axis) const { return along[axis]; }

  KINEMESH_FUNCTION Index moved(int axis, int steps) const {
    Index result = *this;
    result[axis] += steps;
    return result;
  }
  /// A corner of this cell.
  KINEMESH_FUNCTION Index corner(int number) const {
    Index node = *this;
    unrolled<D>([&](int axis) { node[axis] += is_far(number, axis); });
    return node;
  }
  /// One of the cells round this node, numbered like corners.
  KINEMESH_FUNCTION Index cell(int number) const {
    Index cell = *this;
    unrolled<D>([&](int axis) { cell[axis] += is_far(number, axis) - 1; });
    return cell;
  }
  KINEMESH_FUNCTION Values<D> position() const {
    return values_of<D>([&](int axis) -> double { return along[axis]; });
  }
  KINEMESH_FUNCTION bool on_wall(Extent nodes, int axis) const {
    return (along[axis] == 0 || along[axis] == nodes[axis] - 1) && !nodes.periodic(axis);
  }
};

/// Of a node that is no ghost.
template <int D>
KINEMESH_FUNCTION Index<D> index_at(Extent nodes, int i, int row) {
  if constexpr (D == 2) {
    return {{i, row}};
  } else {
    return {{i, row % (nodes.ny + 2), row / (nodes.ny + 2)}};
  }
}

template <int D, class T>
KINEMESH_FUNCTION T& at(const FieldView<T>& field, const Index<D>& index, int component = 0) {
  return field(index[0], index[1] + (D == 3 ? index[D - 1] * (field.ny() + 2) : 0), component);
}

/// The first D components.
template <int D, class T>
KINEMESH_FUNCTION Values<D> vector_at(const FieldView<T>& field, const Index<D>& index) {
  return values_of<D>([&](int c) -> double { return at(field, index, c); });
}

template <int D, class T>
KINEMESH_FUNCTION void store(const FieldView<T>& field, const Index<D>& index,
                             const Values<D>& vector, int first = 0) {
  unrolled<D>([&](int c) { at(field, index, first + c) = static_cast<T>(vector[c]); });
}

/// Calls functor(index) for each index of a box of an array with these nodes.
template <int D, class Functor>
void for_each_index(const char* label, Extent nodes, const Box& box, const Functor& functor) {
  for_each(
      label, box, KOKKOS_LAMBDA(int i, int row, int) { functor(index_at<D>(nodes, i, row)); });
}

template <int D, class Fold, int N = 1, class Functor>
Values<N> reduce_indices(const char* label, Extent nodes, const Box& box, const Functor& functor) {
  return reduce<Fold, N>(
      label, box, KOKKOS_LAMBDA(int i, int row, int)->Values<N> {
        return as_values(functor(index_at<D>(nodes, i, row)));
      });
}

}  // namespace kinemesh
