#include "driver/resolution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "grid/mesh.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/pde/watch.hpp"

namespace kinemesh {

Resolution::Resolution(RunContext& run, Estimates& estimates)
    : run_(run), problem_(run.problem), estimates_(estimates), growths_(problem_.unknowns.size()) {
  const Accuracy& accuracy = problem_.accuracy;
  if (accuracy.estimator == Estimator::none && !accuracy.is_provisional && !tolerance_follows())
    return;
  sharpness_ = Array<>("resolution::sharpness", problem_.domain.nodes);
  areas_ = Array<>("resolution::areas", problem_.domain.nodes);
}

void Resolution::inspect(const State& state, const std::vector<Scale>& scales, bool is_output) {
  if (sharpness_.components() == 0) return;
  const Accuracy& accuracy = problem_.accuracy;
  constexpr double too_sharp = 0.5;  // as tanh(x / w) is on cells of the width w
  // A field is sharp for a moment when a wall disagrees with it, or a front passes a corner. That
  // does little harm, but at a jump a high order would ring.
  constexpr double jump = 1.2;
  const double moment = problem_.time ? problem_.time->first_interval() / 2 : 0;
  const bool may_lower_order = accuracy.is_provisional && !accuracy.tolerance;
  const double last_sharp = std::exchange(sharp_at_, NAN);
  if (tolerance_follows()) kernels::node_areas(state.mesh, areas_);
  roughness_ = lasting_roughness_;
  for (int c = 0; c < static_cast<int>(problem_.unknowns.size()); ++c) {
    const Unknown& unknown = problem_.unknowns[c];
    // These are meant to jump, and the nodes of elements to lie on the kinks.
    if (unknown.is_hidden || unknown.scheme == Scheme::upwind || unknown.is_degenerate() ||
        problem_.method().follows_pde() || scales[c].range() == 0)
      continue;
    kernels::measure_sharpness(state.fields.slice(c), sharpness_);
    follow_growth(state.time, c, scales[c].range());
    // In its last moments a blow-up outruns any mesh, but its time is settled by then.
    if (blows_up(state.time, c, 1e-4)) continue;
    const double sharpest = kernels::bounds(sharpness_).highest / scales[c].range();
    if (sharpest > too_sharp) {
      if (std::isnan(std::exchange(sharp_at_, state.time)) && !std::isnan(last_sharp))
        sharp_for_ += state.time - last_sharp;
      if (is_output || sharp_for_ > moment || (may_lower_order && sharpest > jump))
        report_front(state, c);
    }
    if (tolerance_follows())
      roughness_ = std::max(
          roughness_, kernels::norms_of(areas_, sharpness_).root_mean_square / scales[c].range());
  }
  if (state.time - problem_.start_time() >= moment) lasting_roughness_ = roughness_;
}

void Resolution::follow_growth(double time, int unknown, double range) {
  Growth& growth = growths_[unknown];
  if (time <= growth.time || range <= 1.1 * growth.range) return;
  const double rate = growth.range > 0 ? std::log(range / growth.range) / (time - growth.time) : 0;
  growth = {time, range, rate};
}

bool Resolution::blows_up(double time, int unknown, double share) const {
  const Growth& growth = growths_[unknown];
  const double moment = share * (time - problem_.start_time());
  return growth.rate * moment > 1 && time - growth.time < moment;
}

std::vector<double> Resolution::explosions(double time) const {
  std::vector<double> rates(growths_.size());
  for (int c = 0; c < static_cast<int>(rates.size()); ++c)
    rates[c] = blows_up(time, c, 1e-2) ? growths_[c].rate : 0;
  return rates;
}

void Resolution::report_front(const State& state, int unknown) {
  if (std::exchange(run_.summary.was_too_sharp, true)) return;
  const std::string cause =
      fmt::format("{} changes within too few cells near {}", run_.names[unknown],
                  position_of(state.mesh, kernels::peak(sharpness_)));
  if (problem_.accuracy.is_provisional) throw Failure("stalled", cause);
  if (problem_.accuracy.estimator != Estimator::none) estimates_.distrust(state.time, cause);
}

// The error in space is seldom below a fiftieth of the roughness at order 4, and falls with its
// power 1.5 at order 6. The steps' errors add up to a tenth of their tolerance in a plane, and to
// ten times it on a line.
double Resolution::suited_time_tolerance() const {
  const bool is_line = problem_.domain.dimensions() == 1;
  // Only who names order 6 pays for steps that match it.
  const bool matches_six = problem_.accuracy.order == 6 && !problem_.accuracy.order_is_chosen;
  const double level = roughness_ * (matches_six ? 3 * std::sqrt(roughness_) : 1);
  const double usual = problem_.time.value().tolerance;
  if (roughness_ == 0) return usual;  // the fields are yet to take shape
  return std::min(usual, is_line ? std::max(level / 3000, 1e-11) : std::max(level / 10, 1e-7));
}

void Resolution::keep(Checkpoint& checkpoint) {
  if (sharpness_.components() > 0)
    checkpoint.keep(growths_, sharp_at_, sharp_for_, roughness_, lasting_roughness_);
}

}  // namespace kinemesh
