// The index space of a mesh, and the part of it that this rank holds.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kernels/core/index.hpp"

namespace kinemesh {

class Blocks;

/// The walls of a plane's index rectangle; `side / 2` is the axis that crosses it.
enum Side : int { left, right, bottom, top };
inline constexpr int side_count = 4;

inline constexpr int widest_ghosts = 5;

/// One index direction. If it is periodic it has a seam in place of its walls, and its last node,
/// the closing one, repeats its first. An axis that a mesh lacks has one node and no ghosts.
struct Axis {
  int count = 1;
  int begin = 0;  ///< this rank holds the indices [begin, end)
  int end = 1;
  std::int16_t ghosts = 0;  ///< on each side of those
  bool periodic = false;
  const Blocks* blocks = nullptr;  ///< if ranks share it; see halo/blocks.hpp

  /// The count without a closing node.
  KINEMESH_FUNCTION constexpr int distinct() const { return count - periodic; }
  KINEMESH_FUNCTION constexpr int held() const { return end - begin; }
  KINEMESH_FUNCTION constexpr bool holds(int index) const { return index >= begin && index < end; }
  KINEMESH_FUNCTION constexpr Span padded() const { return {begin - ghosts, end + ghosts}; }
  /// Whether an index beyond a seam has to be brought back. A Window goes on across it instead.
  KINEMESH_FUNCTION constexpr bool wraps() const { return periodic && blocks == nullptr; }
  /// -1 or 1 on the low or the high wall, else 0.
  KINEMESH_FUNCTION constexpr int outward(int index) const {
    return periodic ? 0 : (index == 0 ? -1 : (index == count - 1 ? 1 : 0));
  }
  /// The node that stands for an index beyond a seam, or beyond a wall that acts as a mirror.
  constexpr int image(int index) const {
    const int period = std::max(1, periodic ? count - 1 : 2 * (count - 1));
    const int place = (index % period + period) % period;
    return periodic ? place : std::min(place, period - place);
  }
};

/// The axes i, j and k. Counts and indices are those of the whole mesh, but arrays and boxes cover
/// only what this rank holds.
class Extent {
 public:
  constexpr Extent() : Extent(0, 0) {}
  /// With walls, and one layer of ghosts.
  constexpr Extent(int nx, int ny, int nz = 1)
      : axes_{{nx, 0, nx, 1}, {ny, 0, ny, ny != 1 || nz > 1}, {nz, 0, nz, nz > 1}} {}

  KINEMESH_FUNCTION constexpr const Axis& axis(int a) const { return axes_[a]; }
  constexpr Axis& axis(int a) { return axes_[a]; }
  KINEMESH_FUNCTION constexpr int operator[](int a) const { return axes_[a].count; }
  KINEMESH_FUNCTION constexpr int nx() const { return axes_[0].count; }
  KINEMESH_FUNCTION constexpr int ny() const { return axes_[1].count; }
  KINEMESH_FUNCTION constexpr int nz() const { return axes_[2].count; }
  KINEMESH_FUNCTION constexpr bool periodic(int a) const { return axes_[a].periodic; }
  KINEMESH_FUNCTION constexpr int distinct(int a) const { return axes_[a].distinct(); }
  KINEMESH_FUNCTION constexpr int begin(int a) const { return axes_[a].begin; }
  KINEMESH_FUNCTION constexpr int end(int a) const { return axes_[a].end; }

  constexpr int dimensions() const { return is_solid() ? 3 : (ny() == 1 ? 1 : 2); }
  constexpr bool is_solid() const { return nz() > 1; }
  constexpr bool has_seams() const { return periodic(0) || periodic(1) || periodic(2); }
  constexpr bool is_divided() const {
    return axes_[0].blocks || axes_[1].blocks || axes_[2].blocks;
  }
  Ranks* ranks() const;  ///< null unless it is divided
  constexpr bool holds(Side side) const {
    return axes_[side / 2].holds(side % 2 * ((*this)[side / 2] - 1));
  }

  constexpr std::size_t count() const { return static_cast<std::size_t>(nx()) * ny() * nz(); }
  constexpr double distinct_count() const { return 1.0 * distinct(0) * distinct(1) * distinct(2); }
  constexpr double cell_count() const {
    return (nx() - 1.0) * std::max(ny() - 1, 1) * std::max(nz() - 1, 1);
  }

  /// The indices of all ranks.
  constexpr Box whole() const { return {{0, nx()}, {0, ny()}, {0, nz()}}; }
  /// This rank's part of a box.
  Box held(Box box) const;
  Box held() const { return held(whole()); }
  /// The same without what the next ranks share, so that each index has one rank.
  Box owned(Box box) const;
  Box owned() const { return owned(whole()); }
  /// The held nodes and their ghosts.
  constexpr Box padded() const { return {axes_[0].padded(), axes_[1].padded(), axes_[2].padded()}; }
  Box cells() const;
  /// The nodes that a sum counts: all but the closing ones.
  Box distinct() const { return owned({{0, distinct(0)}, {0, distinct(1)}, {0, distinct(2)}}); }
  /// The nodes that lie on no wall.
  Box inner() const;
  Box nodes_on(Side side) const;
  /// The nodes on the two walls across an axis, whose index along it is 0 and 1 here.
  Box walls_across(int a) const;

  /// Another count over the same index space, divided in the same proportions.
  Extent resized(int a, int count) const;
  /// Without the last node along an axis. All others stay with their ranks.
  Extent shortened(int a) const;
  Extent with_seam(int a, bool periodic = true) const;
  Extent without_seams() const;
  /// From 1 to widest_ghosts layers, along each axis that it has.
  Extent with_ghosts(int width) const;
  Extent undivided() const;

  bool operator==(const Extent& other) const;
  bool operator!=(const Extent& other) const { return !(*this == other); }

 private:
  Axis axes_[3];
};

}  // namespace kinemesh
