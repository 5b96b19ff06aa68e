#pragma once

#include <memory>

#include "monitor/smoother.hpp"
#include "movers/velocity/law.hpp"

namespace kinemesh {

/// One move of a velocity method, which evens out the cells' shares of the monitor. Call weigh,
/// solve and move, all with the same mesh.
class VelocityStep {
 public:
  VelocityStep(const MoverRequest& request, const VelocityLaw& law);

  /// Finds the cells' shares of the monitor, once it is smoothed.
  void weigh(ConstField mesh, ConstField monitor);

  /// Lets the moves that follow leave the part `kept` of the drift that the last shares show.
  void keep_drift(double kept);

  /// Finds the flow for at most the part `most` of the way to equal shares, and no more than can be
  /// trusted. `reference` is a displacement whose curl it is to have, or empty.
  void solve(ConstField mesh, double most, ConstField reference, double tolerance);

  /// The root mean square of the whole way, in the computational unit square or cube.
  double shift() const;

  struct Move {
    double part;  ///< of the way to equal shares
    double safe;  ///< the factor by which that was cut for the cells not to fold; 0 if none helps
  };

  Move move(ConstField mesh, Field moved) const;

  void keep(Checkpoint& checkpoint) { flux_->keep(checkpoint); }

 private:
  kernels::Flow flow() const;
  void normalise_shares();

  Triple widths_;
  kernels::Sizing sizing_;
  Smoother smoother_;
  Array<> density_;
  Array<> shares_;
  Array<> allowances_;  ///< the shares that count as even, if a drift is kept
  Array<> surplus_;
  Array<float> flow_;
  std::unique_ptr<Flux> flux_;
  Array<float> levels_;  ///< for the level set method only
  double part_ = 1;      ///< of the way, for which the flow was found
};

/// The steady state, through pseudo-time. The request keeps any smoothing that had to be added.
Adaptation settle_by_velocity(MoverRequest& request, const VelocityLaw& law, const Target& target,
                              Field mesh);

}  // namespace kinemesh
