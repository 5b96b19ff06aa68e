#include "kernels/halo/blocks.hpp"

#include <cmath>

namespace kinemesh {
namespace {

/// A block that would be too thin goes to the one before it, or at the start to the next.
std::vector<int> bounds_for(int cells, const std::vector<int>& marks, int fewest) {
  std::vector<int> bounds{0};
  for (std::size_t n = 1; n < marks.size(); ++n) {
    const int bound = index_at_share(cells, marks[n], marks.back());
    if (bound < bounds.back() + fewest && bound < cells) {
      bounds.push_back(bounds.back());
    } else {
      bounds.push_back(bound + fewest > cells ? cells : bound);
    }
  }
  return bounds;
}

}  // namespace

int index_at_share(int cells, int part, int parts) {
  return static_cast<int>(std::lround(static_cast<double>(cells) * part / parts));
}

Axis Blocks::on_rank(Axis axis, int rank) const {
  const int block = partition_.block_of(rank, axis_);
  axis.begin = std::min(bounds_[block], axis.count);
  axis.end = std::min(bounds_[block + 1] + !is_empty(block), axis.count);
  axis.blocks = this;
  return axis;
}

Span Blocks::share_of(int rank, const Axis& axis) const {
  const auto start = [&](int bound) {
    return bound == 0 ? -axis.ghosts : (bound == bounds_.back() ? axis.count + axis.ghosts : bound);
  };
  const int block = partition_.block_of(rank, axis_);
  return {start(bounds_[block]), start(bounds_[block + 1])};
}

std::optional<int> Blocks::neighbour(int step, bool periodic) const {
  const int rank = partition_.ranks().rank();
  const int count = partition_.blocks_along(axis_);
  const int own = partition_.block_of(rank, axis_);
  for (int other = own + step;; other += step) {
    if (!periodic && (other < 0 || other == count)) return std::nullopt;
    other = (other + count) % count;
    if (!is_empty(other)) return rank + (other - own) * partition_.stride(axis_);
  }
}

Axis Partition::divide(int a, Axis axis) const {
  if (marks_.at(a).empty()) return axis;
  const int cells = axis.count - 1;
  const auto found = by_axis_and_cells_.try_emplace(
      {a, cells}, *this, a, bounds_for(cells, marks_.at(a), fewest_cells_of_block(ghosts_)));
  return found.first->second.on_rank(axis, ranks_->rank());
}

Extent Partition::divide(Extent nodes) const {
  for (int a = 0; a < 3; ++a) nodes.axis(a) = divide(a, nodes.axis(a));
  return nodes;
}

}  // namespace kinemesh
