#include "kernels/halo/blocks.hpp"

#include <cmath>

namespace kinemesh {
namespace {

/// A block that would be too thin goes to the one before it, or at the start to the next.
std::vector<int> cuts_for(int cells, const std::vector<int>& marks) {
  std::vector<int> cuts{0};
  for (std::size_t n = 1; n < marks.size(); ++n) {
    const int cut = index_at_share(cells, marks[n], marks.back());
    if (cut < cuts.back() + fewest_cells_of_block && cut < cells) {
      cuts.push_back(cuts.back());
    } else {
      cuts.push_back(cut + fewest_cells_of_block > cells ? cells : cut);
    }
  }
  return cuts;
}

}  // namespace

int index_at_share(int cells, int part, int parts) {
  return static_cast<int>(std::lround(static_cast<double>(cells) * part / parts));
}

Ranks* Extent::ranks() const { return is_divided() ? &blocks->partition().ranks() : nullptr; }

Extent Extent::resized(int new_nx, int new_ny) const {
  Extent result = *this;
  result.nx = new_nx;
  result.ny = new_ny;
  return is_divided() && new_ny != ny ? blocks->partition().divide(result) : result;
}

Extent Blocks::on_rank(Extent nodes, int rank) const {
  nodes.rows_below = std::min(cuts_[rank], nodes.ny);
  nodes.rows_above = std::max(nodes.ny - cuts_[rank + 1] - !is_idle(rank), 0);
  nodes.blocks = this;
  return nodes;
}

Span Blocks::share_of(int rank, int ny) const {
  const auto start = [&](int cut) { return cut == 0 ? -1 : (cut == cuts_.back() ? ny + 1 : cut); };
  return {start(cuts_[rank]), start(cuts_[rank + 1])};
}

std::optional<int> Blocks::neighbour(int step, bool periodic) const {
  const int count = partition_.ranks().count();
  for (int other = partition_.ranks().rank() + step;; other += step) {
    if (!periodic && (other < 0 || other == count)) return std::nullopt;
    other = (other + count) % count;
    if (!is_idle(other)) return other;
  }
}

Extent Partition::divide(Extent nodes) const {
  const int cells = nodes.ny - 1;
  const auto found = by_cells_.try_emplace(cells, *this, cuts_for(cells, marks_)).first;
  return found->second.on_rank(nodes, ranks_->rank());
}

std::shared_ptr<void> Partition::lend(std::size_t bytes) const {
  // The smallest free buffer that is large enough, or else the largest.
  Buffer* best = nullptr;
  for (Buffer& buffer : buffers_) {
    if (buffer.data.use_count() > 1) continue;
    const bool fits = buffer.bytes >= bytes;
    if (best == nullptr ||
        (best->bytes >= bytes ? fits && buffer.bytes < best->bytes : buffer.bytes > best->bytes))
      best = &buffer;
  }
  if (best == nullptr) best = &buffers_.emplace_back();
  if (best->bytes < bytes) {
    *best = {};
    const std::size_t ample = bytes + bytes / 16;
    *best = {ample, memory::allocate("partition::buffer", ample)};
  }
  return best->data;
}

}  // namespace kinemesh
