#pragma once

#include "grid/domain.hpp"
#include "movers/stochastic/decomposition.hpp"
#include "problem/sampling.hpp"

namespace kinemesh {

inline Vector cell_of(const Domain& domain) { return {domain.spacing(0), domain.spacing(1)}; }

/// One step of the generator, as the paths see it.
struct PathStep {
  Vector reach;  ///< the duration over the square of a uniform cell's size
  int substeps;
  int number;  ///< with the part, it selects the random numbers
  int part;
};

/// Estimates the moves of the interface nodes by Monte Carlo.
class InterfaceSampler {
 public:
  InterfaceSampler(const Domain& domain, const SamplingSettings& settings,
                   const Decomposition& decomposition);

  /// `moves` holds those of the walls, and receives those of the interfaces.
  Sampling sample(const PathStep& step, ConstField density, ConstField mesh, Field moves) const;

 private:
  kernels::PathSites sites() const { return {site_nodes_, paths_, sums_}; }
  /// Runs the paths of this rank's sites, and returns their largest standard error.
  double estimate(const kernels::PathRule& rule, ConstField mesh, Field moves) const;

  SamplingSettings settings_;
  Vector cell_;
  Array<float> drift_;
  Array<float> offsets_;
  Array<float> wall_moves_;
  Array<int> site_nodes_;
  Array<int> paths_;
  Array<> sums_;
  Array<int> gap_nodes_;
  Array<> gap_weights_;
};

}  // namespace kinemesh
