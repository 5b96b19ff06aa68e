#pragma once

#include <functional>
#include <map>
#include <vector>

#include "kernels/geometry/transfer.hpp"

namespace kinemesh {

/// Each filter is as wide as the cells of the coarser grid.
enum class Filter {
  tent,   ///< linear interpolation to a finer grid; full weighting to a coarser one
  box,    ///< the mean over the cells on both sides of a node
  spline  ///< the cubic B-spline, whose result has a continuous curvature
};

/// Carries fields between two grids that cover the same index space with any numbers of nodes,
/// along one axis after another.
class Resampler {
 public:
  /// The source nodes of a node of the result along an axis, with their weights.
  using Weights = std::function<std::map<int, double>(int axis, int node)>;

  /// An axis with the same number on both is copied. Walls act as mirrors, and seams wrap.
  Resampler(Extent from, Extent to, int components, Filter filter);
  /// The weights of each node are scaled to a sum of one.
  Resampler(Extent from, Extent to, int components, const Weights& weights);

  /// Leaves the ghosts of the result as they are. The result may be the source.
  void apply(ConstField source, Field result) const;

 private:
  struct Pass {
    int axis;
    Array<int> index;
    Array<> weight;
    Array<> result{};         ///< none for the last
    std::vector<int> rows{};  ///< the indices again, if the pass is along j
  };

  static Pass plan(int axis, Extent from, Extent to, const Weights& weights);

  std::vector<Pass> passes_;
};

}  // namespace kinemesh
