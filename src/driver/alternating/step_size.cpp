#include "driver/alternating/step_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinemesh {

double StepSize::next(double remaining, double limit) const {
  return remaining / std::max(1.0, std::ceil(remaining / std::min(wanted_, limit) - 1e-6));
}

bool StepSize::judge(double length, double error) {
  // The estimate is of third order in the length.
  const double suited = length * std::max(0.2, 0.75 / std::cbrt(error));
  const double limit = just_failed_ ? length : std::max(wanted_, 2 * length);
  // A long step leaves the mesh behind, which the next pays for; so two steps must agree on growth.
  wanted_ = std::min({suited, 1.1 * std::exchange(last_suited_, suited), limit, longest_});
  just_failed_ = error > 1;
  return !just_failed_;
}

void StepSize::failed(double length) {
  wanted_ = length / 2;
  just_failed_ = true;
}

StepSize first_steps(const Problem& problem) {
  const TimeSettings& time = *problem.time;
  if (time.step) return {*time.step, *time.step};
  // With nothing to solve there is no error, and the mesh sets the pace.
  if (problem.unknowns.empty()) return {problem.mover.tau, problem.mover.tau};
  if (problem.has_fluxes_alone()) return {time.first_interval(), time.longest_step()};
  return {(problem.accuracy.order > 2 ? 4e-3 : 1e-3) * time.first_interval(), time.longest_step()};
}

double step_limit(const TimeSettings& settings, double time, double courant_step) {
  if (courant_step < 1e-9 * settings.span()) {
    throw Failure("stalled", fmt::format("at t = {:.6g} the fastest wave crosses a cell in "
                                         "{:.2g}, so the run would take over a billion steps",
                                         time, courant_step));
  }
  return courant_step * (settings.step ? 100 : 4);
}

double growth_after(const TimeSettings& settings, double time) {
  return std::max(1.0, 0.1 * settings.first_interval() / (time - settings.start));
}

}  // namespace kinemesh
