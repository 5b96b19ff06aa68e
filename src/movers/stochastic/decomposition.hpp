// How a mesh is split into subdomains.
#pragma once

#include <array>
#include <vector>

#include "kernels/core/algebra.hpp"
#include "kernels/movers/stochastic/paths.hpp"

namespace kinemesh {

/// A direction with one subdomain is not split. With more, a seam is an interface too. Each
/// rank lists the nodes of its own block.
struct Decomposition {
  /// An interface node that takes its move from sites and wall nodes on its line.
  struct Gap {
    kernels::Node node;
    std::array<kernels::Node, kernels::gap_sources> sources;
    std::array<double, kernels::gap_sources> weights;
  };

  Decomposition(Extent nodes, std::array<int, 2> subdomains, int stride);

  std::vector<kernels::Node> sites;  ///< the interface nodes where paths start
  std::vector<Gap> gaps;
  std::vector<float> solved;  ///< [j][i]: 0 on walls and interfaces, and 1 inside a subdomain
};

/// Whether each block of rows, or an undivided mesh, ends only in interfaces and walls.
bool blocks_hold_subdomains(Extent nodes, std::array<int, 2> subdomains);

}  // namespace kinemesh
