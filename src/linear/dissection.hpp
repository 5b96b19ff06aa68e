// George's nested dissection of a plane grid. The two halves of a box are eliminated first, and
// then the line between them, so that all the work is in small dense matrices, the fronts.
#pragma once

#include <vector>

#include "kernels/core/extent.hpp"

namespace kinemesh {

/// Nodes are numbered along i first.
struct Front {
  /// One of a node's nine coefficients, and the places of its two nodes in the front.
  struct Entry {
    int i;
    int j;
    int point;
    int row;
    int column;
  };

  std::vector<int> nodes;  ///< those that it eliminates, and then the later ones that they touch
  int own = 0;
  std::vector<Entry> entries{};
  /// For each of the fronts that it takes up, which are the last before it that none has: the
  /// places of their later nodes.
  std::vector<std::vector<int>> children{};
};

/// The node that stands for this one across a seam, or across the cut of a C-grid.
int distinct_node(const Extent& nodes, int cut, int i, int j);

/// In the order of elimination.
std::vector<Front> dissect(const Extent& nodes, int cut);

}  // namespace kinemesh
