// Indices, and the boxes of them that kernels visit.
#pragma once

#include <cstddef>

#include "kinemesh/detail/function.hpp"

namespace kinemesh {

class Ranks;

/// Calls visit(0), ..., visit(N - 1) with no loop, which would keep the loop round it from
/// vectorising.
template <int N, class Visit>
KINEMESH_FUNCTION void unrolled(const Visit& visit) {
  if constexpr (N > 0) {
    unrolled<N - 1>(visit);
    visit(N - 1);
  }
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
    return with(axis, along[axis] + steps);
  }
  KINEMESH_FUNCTION Index with(int axis, int index) const {
    Index result = *this;
    result[axis] = index;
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
};

namespace kernels {
/// In any dimension. It is 0 along the axes that a mesh lacks.
using Node = Index<3>;
}  // namespace kernels

/// The indices [first, end).
struct Span {
  int first = 0;
  int end = 1;

  KINEMESH_FUNCTION constexpr int size() const { return end > first ? end - first : 0; }
};

/// A span along each of i, j and k, for each of some components.
struct Box {
  Span spans[3];  // NOLINT(modernize-use-default-member-init): the constructor is given them
  int components = 1;
  Ranks* ranks = nullptr;  ///< if set, each visits a part, and a reduction covers all parts
  /// Along each axis, whether the next rank has the last index too, and alone counts it.
  bool shares_last[3] = {};

  constexpr Box(Span i = {}, Span j = {}, Span k = {}) : spans{i, j, k} {}

  KINEMESH_FUNCTION constexpr Span& operator[](int axis) { return spans[axis]; }
  KINEMESH_FUNCTION constexpr Span operator[](int axis) const { return spans[axis]; }

  constexpr Box with(int axis, Span span) const {
    Box result = *this;
    result[axis] = span;
    return result;
  }
  constexpr Box times(int count) const {
    Box result = *this;
    result.components = count;
    return result;
  }
  constexpr int rows() const { return spans[1].size() * spans[2].size(); }
  constexpr std::size_t count() const {
    return static_cast<std::size_t>(spans[0].size()) * rows() * components;
  }
};

}  // namespace kinemesh
