// The Monte Carlo part of the stochastic mover: what is asked of it, and what it did.
#pragma once

#include <array>
#include <optional>

namespace kinemesh {

struct SamplingSettings {
  std::array<int, 2> subdomains{2, 2};
  std::optional<int> paths;   ///< from each node; without it, as many as the tolerance asks for
  double tolerance = 0.0125;  ///< on the standard error of a node's move, in its own cells
  int seed = 0;
  bool control_variate = true;
  int stride = 1;  ///< paths start at every so many nodes of an interface
};

/// The most paths that a tolerance may ask for at one node.
inline constexpr int most_chosen_paths = 1 << 20;

/// Along a direction with so many nodes. Each subdomain needs a node of its own.
inline int most_subdomains(int nodes) { return (nodes - 1) / 2; }

struct Sampling {
  double paths = 0;
  double substeps = 0;        ///< of all paths, as if none had ended on a wall
  double standard_error = 0;  ///< the largest of any move; NaN if there was one path for each

  void add(const Sampling& other) {
    paths += other.paths;
    substeps += other.substeps;
    if (!(other.standard_error <= standard_error)) standard_error = other.standard_error;
  }
};

}  // namespace kinemesh
