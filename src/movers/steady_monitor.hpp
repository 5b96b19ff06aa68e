#pragma once

#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/shift.hpp"
#include "kernels/halo/halo.hpp"
#include "monitor/smoother.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// The smoothed monitor. At a jump or on rough data it changes with every small move of the nodes,
/// and no steady mesh exists; hold() then fixes it at its mean over the next few steps.
class SteadyMonitor {
 public:
  SteadyMonitor(const MoverRequest& request, const Target& target)
      : evaluate_(target.monitor_for(request.domain.nodes)),
        smoother_(request.domain.nodes, request.smoothing),
        latest_("steady::monitor", request.domain.nodes, tensor_components) {}

  Field on(ConstField mesh) {
    if (terms_ == terms_of_mean) return mean_;
    evaluate_(mesh, latest_);
    smoother_.apply(latest_);
    if (!held()) return latest_;
    const double weight = 1.0 / ++terms_;
    kernels::combine(weight, latest_, 1 - weight, mean_, mean_);
    kernels::fill_ghosts(mean_);
    return mean_;
  }

  /// The mean stays where it is in space while the nodes shift.
  void follow(ConstField shift, double share) {
    if (!held()) return;
    kernels::apply_shift(mean_, shift, share, latest_);
    kernels::fill_ghosts(latest_);
    std::swap(mean_, latest_);
  }

  void hold() { mean_ = Array<>("steady::mean", latest_.extent(), tensor_components); }
  bool held() const { return mean_.components() > 0; }
  bool averaging() const { return held() && terms_ < terms_of_mean; }

 private:
  static constexpr int terms_of_mean = 8;

  MonitorFunction evaluate_;
  Smoother smoother_;
  Array<> latest_;
  Array<> mean_;
  int terms_ = 0;
};

}  // namespace kinemesh
