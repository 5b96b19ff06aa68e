#pragma once

#include <optional>

#include "movers/mover.hpp"
#include "movers/stochastic/interface_sampler.hpp"

namespace kinemesh {

/// The reach of a step of the generator that lasts `duration`, in units of tau.
inline Vector reach_of(double duration, const Domain& domain) {
  const Vector cell = cell_of(domain);
  return {duration / (cell.x * cell.x), duration / (cell.y * cell.y)};
}

/// A step of the linear generator under a frozen density: first the walls, then the interfaces,
/// then all subdomains side by side. It is stable for any reach.
class GeneratorStep {
 public:
  GeneratorStep(const Domain& domain, WallNodes walls, const SamplingSettings& sampling);

  /// The density needs its ghosts. The new mesh has them too, but may be tangled.
  Sampling advance(const PathStep& step, ConstField density, ConstField mesh, Field moved);

 private:
  void slide_walls(Vector reach, ConstField density, ConstField mesh, Field moved) const;

  Domain domain_;
  WallNodes walls_;
  bool blocks_are_independent_;  ///< so that no stage needs their ghost rows
  Array<float> solved_;
  Array<> weights_;
  Array<> moves_;  ///< of the walls and interfaces
  Array<> spare_;
  /// The left and right walls, which are moved whole: the mesh and the density, and two meshes to
  /// work in.
  Array<> sides_;
  Array<> moved_sides_;
  std::optional<InterfaceSampler> sampler_;
};

/// The steady state, on a single domain: it does not depend on the interfaces.
Adaptation settle_generator(const MoverRequest& request, const Target& target, Field mesh);

}  // namespace kinemesh
