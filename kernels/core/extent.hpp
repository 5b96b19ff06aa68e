// The index space of a mesh, and the part of it that this rank holds.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinemesh/detail/function.hpp"

namespace kinemesh {

class Blocks;
class Ranks;

/// The indices that a kernel visits: [i0, i1) x [j0, j1) x [0, components), in each layer.
struct Box {
  int i0 = 0;
  int i1 = 0;
  int j0 = 0;
  int j1 = 0;
  int components = 1;
  int layers = 1;
  int layer_rows = 0;            ///< by which j is greater in the next layer; 0 in a plane
  Ranks* ranks = nullptr;        ///< if set, each visits a part, and a reduction covers all parts
  bool shares_last_row = false;  ///< with the next rank, which alone counts it in a reduction

  /// With `depth` more nodes on each side; fewer if negative. An empty box stays empty.
  constexpr Box grown(int depth) const {
    if (rows() == 0) return *this;
    const int first = j0 - depth - depth * layer_rows;
    return {i0 - depth, i1 + depth,
            first,      first + (j1 - j0) + 2 * depth,
            components, layer_rows > 0 ? layers + 2 * depth : 1,
            layer_rows};
  }
  constexpr Box times(int count) const {
    Box result = *this;
    result.components = count;
    return result;
  }
  constexpr int rows() const { return j1 > j0 && layers > 0 ? (j1 - j0) * layers : 0; }
  constexpr std::size_t count() const {
    return i1 > i0 ? static_cast<std::size_t>(i1 - i0) * rows() * components : 0;
  }
};

/// The walls of the index rectangle; `side / 2` is the axis that crosses it.
enum Side : int { left, right, bottom, top };
inline constexpr int side_count = 4;

/// Node counts along the index directions i, j and, in a solid mesh, k. A periodic direction has a
/// seam in place of its walls, and its last node, the closing one, repeats its first.
///
/// A plane may be divided among ranks (blocks.hpp). Counts and indices are then still those of the
/// whole mesh, but arrays and boxes cover only this rank's rows.
struct Extent {
  int nx = 0;
  int ny = 0;
  bool periodic_i = false;
  bool periodic_j = false;
  int nz = 1;
  int rows_below = 0;  ///< how many rows lie below this rank's block
  int rows_above = 0;
  const Blocks* blocks = nullptr;

  static constexpr Extent solid(int nx, int ny, int nz) { return {nx, ny, false, false, nz}; }

  KINEMESH_FUNCTION constexpr bool is_solid() const { return nz > 1; }
  constexpr int dimensions() const { return is_solid() ? 3 : (ny == 1 ? 1 : 2); }
  KINEMESH_FUNCTION constexpr int operator[](int axis) const {
    return axis == 0 ? nx : (axis == 1 ? ny : nz);
  }
  KINEMESH_FUNCTION constexpr bool periodic(int axis) const {
    return axis == 0 ? periodic_i : axis == 1 && periodic_j;
  }
  /// The count without a closing node.
  KINEMESH_FUNCTION constexpr int distinct(int axis) const {
    return (*this)[axis] - periodic(axis);
  }
  KINEMESH_FUNCTION constexpr bool has_seams() const { return periodic_i || periodic_j; }
  constexpr std::size_t count() const { return static_cast<std::size_t>(nx) * ny * nz; }
  constexpr double distinct_count() const { return 1.0 * distinct(0) * distinct(1) * nz; }
  constexpr double cell_count() const { return (nx - 1.0) * (ny - 1.0) * std::max(nz - 1, 1); }

  /// The layers of a solid array are stacked along j, each with its ghost rows. Node (i, j, k) is
  /// thus (i, row(j, k)), and a kernel that stays within a row or a layer serves any dimension.
  KINEMESH_FUNCTION constexpr int layer_rows() const { return is_solid() ? ny + 2 : 0; }
  KINEMESH_FUNCTION constexpr int row(int j, int k) const { return j + k * layer_rows(); }
  KINEMESH_FUNCTION constexpr int layer_of(int row) const {
    return is_solid() ? (row + ny + 3) / (ny + 2) - 1 : 0;
  }

  KINEMESH_FUNCTION constexpr bool is_divided() const { return blocks != nullptr; }
  Ranks* ranks() const;  ///< null unless it is divided
  /// This rank holds the indices [begin, end).
  KINEMESH_FUNCTION constexpr int begin(int axis) const { return axis == 1 ? rows_below : 0; }
  KINEMESH_FUNCTION constexpr int end(int axis) const {
    return axis == 1 ? ny - rows_above : (*this)[axis];
  }
  constexpr int held_rows() const { return end(1) - begin(1); }
  constexpr std::size_t held_count() const { return std::size_t{1} * nx * held_rows() * nz; }
  constexpr bool holds_row(int j) const { return j >= begin(1) && j < end(1); }
  constexpr bool holds(Side side) const { return side < bottom || holds_row(side % 2 * (ny - 1)); }
  /// Whether an index beyond a seam has to be brought back. A Window goes on across it instead.
  KINEMESH_FUNCTION constexpr bool wraps(int axis) const {
    return periodic(axis) && !(axis == 1 && is_divided());
  }

  /// This rank's part of the indices [i0, i1) x [j0, j1), in each layer.
  Box held(int i0, int i1, int j0, int j1) const {
    j0 = std::max(j0, begin(1));
    j1 = std::min(j1, end(1));
    const bool is_shared = rows_above > 0 && j0 < j1 && j1 == end(1);
    return {i0, i1, j0, j1, 1, nz, layer_rows(), is_divided() ? ranks() : nullptr, is_shared};
  }
  /// The same without the row that the next rank shares, so that each index has one rank.
  Box owned(int i0, int i1, int j0, int j1) const {
    return held(i0, i1, j0, std::min(j1, end(1) - (rows_above > 0)));
  }
  Box nodes_on(Side side) const {
    const int place = side % 2 * ((*this)[side / 2] - 1);
    return side < bottom ? held(place, place + 1, 0, ny) : held(0, nx, place, place + 1);
  }
  /// The nodes on the two walls across an axis, whose index along it is 0 and 1 here.
  Box walls_across(int axis) const {
    if (axis == 0) return held(0, 2, 0, ny);
    if (axis == 2) return {0, nx, 0, ny, 1, 2, layer_rows()};
    return {0, nx, holds(bottom) ? 0 : 1, holds(top) ? 2 : 1, 1, nz, is_solid() ? 4 : 0};
  }

  /// Other numbers of nodes over the same index space, divided in the same proportions.
  Extent resized(int new_nx, int new_ny) const;
  Extent resized_along(int axis, int count) const {
    Extent result = resized(axis == 0 ? count : nx, axis == 1 ? count : ny);
    if (axis == 2) result.nz = count;
    return result;
  }
  /// Without the last node along an axis. All others stay with their ranks.
  constexpr Extent shortened(int axis) const {
    Extent result = *this;
    --(axis == 0 ? result.nx : (axis == 1 ? result.ny : result.nz));
    if (axis == 1) result.rows_above = std::max(rows_above - 1, 0);
    if (axis == 1) result.rows_below = std::min(rows_below, ny - 1);
    return result;
  }
  constexpr Extent without_seams() const {
    return {nx, ny, false, false, nz, rows_below, rows_above, blocks};
  }
  constexpr Extent undivided() const { return {nx, ny, periodic_i, periodic_j, nz}; }

  constexpr bool operator==(Extent other) const {
    return nx == other.nx && ny == other.ny && nz == other.nz && periodic_i == other.periodic_i &&
           periodic_j == other.periodic_j;
  }
  constexpr bool operator!=(Extent other) const { return !(*this == other); }
};

}  // namespace kinemesh
