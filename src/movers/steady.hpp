// What the ways to a steady mesh share. Each changes `mesh` in place.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "movers/mover.hpp"

namespace kinemesh {

using SettleOnOneGrid = std::function<Adaptation(const MoverRequest&, const Target&, Field mesh)>;

/// A mesh with so many nodes each way starts from a rough answer on half the cells.
Adaptation settle_from_coarse(const MoverRequest& request, const Target& target,
                              int fewest_to_coarsen, Field mesh, const SettleOnOneGrid& settle);

/// Cells that fold on the way, as round a jump, ask for a smoother monitor. Calls settle(), which
/// is to read `request`, and starts again with more passes for as long as it stalls.
template <class Settle>
Adaptation widen_while_stalled(MoverRequest& request, Field mesh, const Settle& settle) {
  constexpr int most_widening = 64;
  for (int widening = 1;; widening *= 4) {
    Adaptation result = settle();
    result.widening = widening;
    if (result.end != Adaptation::End::stalled || widening == most_widening) return result;
    for (double& passes : request.smoothing.passes) passes = 4 * std::max(passes, 1.0);
    kernels::copy_mesh(uniform_mesh(request.domain), mesh);
  }
}

/// Why to stop after a step of which `share` could be taken, if there is a reason.
inline std::optional<Adaptation::End> end_of(const Adaptation& state, double share,
                                             const MoverSettings& settings, const Target& target) {
  if (share < 1e-3) return Adaptation::End::stalled;
  if (state.speed < settings.steady_speed) return Adaptation::End::steady;
  if (state.steps >= settings.max_steps) return Adaptation::End::out_of_steps;
  // The share of the way is judged by the logarithm of the speed.
  const double done = std::clamp(std::log(state.speed) / std::log(settings.steady_speed), 0.0, 1.0);
  return target.proceed(done) ? std::nullopt : std::optional(Adaptation::End::interrupted);
}

}  // namespace kinemesh
