#include "movers/stochastic/decomposition.hpp"

#include <algorithm>

#include "kernels/halo/blocks.hpp"

namespace kinemesh {
namespace {

using kernels::gap_sources;

/// The indices that divide [first, last] into nearly equal parts, with both ends.
std::vector<int> divide(int first, int last, int parts) {
  std::vector<int> ends(parts + 1);
  for (int n = 0; n <= parts; ++n) ends[n] = first + index_at_share(last - first, n, parts);
  return ends;
}

/// One direction of the mesh.
class Direction {
 public:
  Direction(Extent nodes, int axis, int subdomains, int stride)
      : cells_(nodes[axis] - 1),
        periodic_(nodes.periodic(axis)),
        wraps_(nodes.axis(axis).wraps()),
        interfaces_(divide(0, cells_, subdomains)),
        anchors_{0} {
    for (int n = 0; n < subdomains; ++n) {
      const auto piece = divide(interfaces_[n], interfaces_[n + 1],
                                (interfaces_[n + 1] - interfaces_[n] - 1) / stride + 1);
      anchors_.insert(anchors_.end(), piece.begin() + 1, piece.end());
    }
  }

  bool is_wall(int index) const { return !periodic_ && index % cells_ == 0; }
  bool is_interface(int index) const { return interfaces_.size() > 2 && holds(interfaces_, index); }
  /// On an interface that runs this way, these are the nodes whose moves are computed.
  bool is_anchor(int index) const { return holds(anchors_, index); }

  /// Lagrange's polynomial through the nearest anchors, for a node on a line that runs this way.
  Decomposition::Gap gap_at(kernels::Node node, int along) const {
    const int index = node[along];
    const int last = static_cast<int>(anchors_.size()) - 1;
    const int count = periodic_ ? gap_sources : std::min(gap_sources, last + 1);
    const auto after = std::upper_bound(anchors_.begin(), anchors_.end(), index) - anchors_.begin();
    int first = static_cast<int>(after) - gap_sources / 2;
    if (!periodic_) first = std::clamp(first, 0, last + 1 - count);
    const auto place = [&](int n) {
      const int shifted = first + n + last;  // by a period, so as not to be negative
      return anchors_[shifted % last] + (shifted / last - 1) * cells_;
    };

    Decomposition::Gap gap{node, {}, {}};
    for (int n = 0; n < count; ++n) {
      gap.sources.at(n) = node;
      gap.sources.at(n)[along] = wraps_ ? (place(n) + cells_) % cells_ : place(n);
      gap.weights.at(n) = 1;
      for (int other = 0; other < count; ++other) {
        if (other == n) continue;
        gap.weights.at(n) *= static_cast<double>(index - place(other)) / (place(n) - place(other));
      }
    }
    return gap;
  }

 private:
  static bool holds(const std::vector<int>& sorted, int index) {
    return std::binary_search(sorted.begin(), sorted.end(), index);
  }

  int cells_;
  bool periodic_;
  bool wraps_;
  std::vector<int> interfaces_;
  std::vector<int> anchors_;
};

}  // namespace

Decomposition::Decomposition(Extent nodes, std::array<int, 2> subdomains, int stride)
    : solved(nodes.held().count()) {
  const Direction along_i(nodes, 0, subdomains[0], stride);
  const Direction along_j(nodes, 1, subdomains[1], stride);
  const Box owned = nodes.distinct();
  for (int j = owned[1].first; j < owned[1].end; ++j) {
    for (int i = 0; i < nodes.distinct(0); ++i) {
      if (along_i.is_wall(i) || along_j.is_wall(j)) continue;
      if (along_i.is_interface(i) && !along_j.is_anchor(j)) {
        gaps.push_back(along_j.gap_at({i, j}, 1));
      } else if (along_j.is_interface(j) && !along_i.is_anchor(i)) {
        gaps.push_back(along_i.gap_at({i, j}, 0));
      } else if (along_i.is_interface(i) || along_j.is_interface(j)) {
        sites.push_back({i, j});
      } else {
        solved[i + static_cast<std::size_t>(nodes.nx()) * (j - nodes.begin(1))] = 1;
      }
    }
  }
}

bool blocks_hold_subdomains(Extent nodes, std::array<int, 2> subdomains) {
  const Direction along_j(nodes, 1, subdomains[1], 1);
  const Axis& rows = nodes.axis(1);
  const bool fits = along_j.is_interface(rows.begin) && along_j.is_interface(rows.end - 1);
  return !on_any(nodes, rows.held() > 0 && !fits);
}

}  // namespace kinemesh
