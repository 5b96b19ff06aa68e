// How a mesh is shared among ranks.
//
// Along each axis a rank's block looks like a periodic direction: it ends in a closing node, which
// repeats the next block's first, and has ghosts on both sides. Kernels thus need to know nothing
// of ranks.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "kernels/core/field.hpp"
#include "kernels/halo/ranks.hpp"

namespace kinemesh {

class Partition;

/// A block's neighbours take their ghosts from it alone.
constexpr int fewest_cells_of_block(int ghosts = 1) { return ghosts + 1; }

/// The blocks along one axis with one number of nodes. On a coarse grid some are empty.
class Blocks {
 public:
  /// Block n has the cells from bounds[n] up to bounds[n + 1].
  Blocks(const Partition& partition, int axis, std::vector<int> bounds)
      : partition_(partition), axis_(axis), bounds_(std::move(bounds)) {}

  const Partition& partition() const { return partition_; }
  const std::vector<int>& bounds() const { return bounds_; }

  /// An array's axis as a rank has it.
  Axis on_rank(Axis axis, int rank) const;
  /// The indices for which a rank answers, the ghosts at the two ends included.
  Span share_of(int rank, const Axis& axis) const;
  /// The next rank that has a block, one way or the other.
  std::optional<int> neighbour(int step, bool periodic) const;

 private:
  bool is_empty(int block) const { return bounds_[block] == bounds_[block + 1]; }

  const Partition& partition_;
  int axis_;
  std::vector<int> bounds_;
};

/// Divides all grids of a run in the same proportions. It must outlive their extents.
class Partition {
 public:
  /// Along each axis, block n has the share from marks[n] to marks[n + 1] of the way from 0 to the
  /// last mark. An axis without marks stays whole. Ranks count the blocks along i first.
  using Marks = std::array<std::vector<int>, 3>;

  /// `ghosts` are the widest that an array will have.
  Partition(std::shared_ptr<Ranks> ranks, Marks marks, int ghosts = 1)
      : ranks_(std::move(ranks)), marks_(std::move(marks)), ghosts_(ghosts) {}
  Partition(Partition&&) = delete;

  Ranks& ranks() const { return *ranks_; }
  int ghosts() const { return ghosts_; }
  int blocks_along(int a) const { return std::max<int>(marks_.at(a).size(), 2) - 1; }
  /// By how much the ranks of neighbouring blocks differ.
  int stride(int a) const { return a == 0 ? 1 : stride(a - 1) * blocks_along(a - 1); }
  int block_of(int rank, int a) const { return rank / stride(a) % blocks_along(a); }

  Axis divide(int a, Axis axis) const;
  Extent divide(Extent nodes) const;

  /// Device memory for a short while. It is kept for the next use, and not cleared.
  std::shared_ptr<void> lend(std::size_t bytes) const;
  template <class T>
  Array<T> scratch(Extent extent, int components = 1) const {
    return {extent, components, [this](std::size_t bytes) { return lend(bytes); }};
  }

 private:
  struct Buffer {
    std::size_t bytes = 0;
    std::shared_ptr<void> data{};
  };

  std::shared_ptr<Ranks> ranks_;
  Marks marks_;
  int ghosts_;
  mutable std::map<std::pair<int, int>, Blocks> by_axis_and_cells_;
  mutable std::vector<Buffer> buffers_;
};

/// The index that lies `part` / `parts` of the way along so many cells.
int index_at_share(int cells, int part, int parts);

}  // namespace kinemesh
