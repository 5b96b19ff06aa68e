// What tells the movers apart that even out the cells' shares by a flow.
#pragma once

#include <memory>

#include "kernels/movers/velocity/flow.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// Many fluxes even out the shares. A Flux chooses one.
class Flux {
 public:
  virtual ~Flux() = default;

  /// Gives the flow a flux whose divergence is minus `surplus`, which is overwritten. `reference`
  /// is empty, or a displacement of the nodes whose curl it is to have.
  virtual void find(ConstField mesh, ConstField reference, Field surplus, const kernels::Flow& flow,
                    double tolerance) = 0;

  virtual void keep(Checkpoint& /*checkpoint*/) {}
};

template <class Kind>
std::unique_ptr<Flux> make_flux(const MoverRequest& request) {
  return std::make_unique<Kind>(request);
}

struct VelocityLaw {
  std::unique_ptr<Flux> (*make_flux)(const MoverRequest& request);
  bool follows_levels = false;  ///< the nodes go where advected level sets meet
  bool has_memory = false;      ///< the Flux keeps something from step to step
  bool unwinds = false;         ///< in time, through the reference
  kernels::Sizing sizing = kernels::Sizing::largest_eigenvalue;
  /// A move of many cells multiplies the mesh's ripples, rounding errors included, by about as
  /// many.
  int fewest_to_coarsen = 200;
};

std::unique_ptr<Mover> make_velocity_mover(const MoverRequest& request, const VelocityLaw& law);

}  // namespace kinemesh
