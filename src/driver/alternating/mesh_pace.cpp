#include "driver/alternating/mesh_pace.hpp"

#include <algorithm>

#include "kernels/core/algebra.hpp"
#include "kernels/pde/watch.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

kernels::Swelling swelling_of(ConstField before, ConstField after) {
  const kernels::Interval earlier = kernels::bounds(before);
  const kernels::Interval later = kernels::bounds(after);
  const double factor = later.width() / earlier.width();
  if (!(factor < 1e3)) return {};
  return {factor, later.lowest - factor * earlier.lowest};
}

}  // namespace

double MeshPace::tau(double time, double length, std::optional<double> deadline) const {
  const Tuning& tuning = problem_.method().tuning;
  const double share = tuning.pace;
  const TimeSettings& run = *problem_.time;
  // When the fields come to rest, the mesh must still be able to settle.
  const double settling = std::max(share * quickest_, (time - run.start) / 10);
  const double longest = deadline ? (*deadline - time) / 20 : std::max(run.span(), 100 * length);
  return std::max(
      {std::min({share * crossing_, settling, longest}), tuning.least_tau * length, least_});
}

void MeshPace::take_in(const TimeStep& step, ConstField before, ConstField after) {
  double change = 0;
  double variation = 0;
  const Vector widths{kernels::bounds(step.to.slice(0)).width(),
                      kernels::bounds(step.to.slice(1)).width()};
  for (int c = 0; c < after.components(); ++c) {
    if (!problem_.monitor.watches(c)) continue;
    const kernels::Headway motion =
        kernels::measure_headway(widths, step.from, step.to, before.slice(c), after.slice(c),
                                 problem_.method().is(MethodInfo::by_curvature)
                                     ? swelling_of(before.slice(c), after.slice(c))
                                     : kernels::Swelling());
    const double weight = per_range(after.slice(c));
    change += weight * motion.change;
    variation += weight * motion.variation;
  }
  crossing_ = change > 0 ? step.length * variation / change : HUGE_VAL;
  // A rushing mesh stirs the fields, which would shorten the steps and with them tau, without end.
  least_ = std::max(problem_.method().tuning.least_tau * step.length, least_ - step.length);
  quickest_ = std::min(quickest_, crossing_);
}

}  // namespace kinemesh
