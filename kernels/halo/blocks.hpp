// How the rows of a plane are shared among ranks.
//
// A block of rows looks like a periodic direction: it ends in a closing row, which repeats the next
// block's first, and has a ghost row on each side. Kernels thus need to know nothing of ranks.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "kernels/core/field.hpp"
#include "kernels/halo/ranks.hpp"

namespace kinemesh {

class Partition;

/// The rows [first, end).
struct Span {
  int first;
  int end;
};

inline constexpr int fewest_cells_of_block = 2;

/// The blocks of the grids with one number of rows. On a coarse grid some ranks have none.
class Blocks {
 public:
  /// Rank r has the cells from cuts[r] up to cuts[r + 1].
  Blocks(const Partition& partition, std::vector<int> cuts)
      : partition_(partition), cuts_(std::move(cuts)) {}

  const Partition& partition() const { return partition_; }
  const std::vector<int>& cuts() const { return cuts_; }

  bool is_idle(int rank) const { return cuts_[rank] == cuts_[rank + 1]; }
  /// An array's extent as a rank has it.
  Extent on_rank(Extent nodes, int rank) const;
  /// The rows of an array with `ny` rows for which a rank answers, the two ghost rows included.
  Span share_of(int rank, int ny) const;
  /// The next rank that has a block, one way or the other.
  std::optional<int> neighbour(int step, bool periodic) const;

 private:
  const Partition& partition_;
  std::vector<int> cuts_;
};

/// Divides all grids of a run in the same proportions. It must outlive their extents.
class Partition {
 public:
  /// Rank r has the share from marks[r] to marks[r + 1] of the way from 0 to the last mark.
  Partition(std::shared_ptr<Ranks> ranks, std::vector<int> marks)
      : ranks_(std::move(ranks)), marks_(std::move(marks)) {}
  Partition(const Partition&) = delete;
  Partition& operator=(const Partition&) = delete;

  Ranks& ranks() const { return *ranks_; }
  Extent divide(Extent nodes) const;

  /// Device memory for a short while. It is kept for the next use, and not cleared.
  std::shared_ptr<void> lend(std::size_t bytes) const;
  template <class T>
  Array<T> scratch(Extent extent) const {
    return {extent, 1, 0, extent.nx, [this](std::size_t bytes) { return lend(bytes); }};
  }

 private:
  struct Buffer {
    std::size_t bytes = 0;
    std::shared_ptr<void> data{};
  };

  std::shared_ptr<Ranks> ranks_;
  std::vector<int> marks_;
  mutable std::map<int, Blocks> by_cells_;
  mutable std::vector<Buffer> buffers_;
};

/// The index that lies `part` / `parts` of the way along so many cells.
int index_at_share(int cells, int part, int parts);

}  // namespace kinemesh
