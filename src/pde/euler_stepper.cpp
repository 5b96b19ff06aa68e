#include "pde/euler_stepper.hpp"

#include <algorithm>

#include "kernels/halo/halo.hpp"

namespace kinemesh {

EulerStepper::EulerStepper(const StepperRequest& request)
    : Stepper(request),
      newton_(subcells_.system()),
      nothing_("euler_stepper::nothing", trial_.extent(), unknowns_),
      change_("euler_stepper::change", trial_.extent()) {
  check(request.start.time, request.start.mesh);
}

bool EulerStepper::attempt(const TimeStep& step) {
  begin({step.start, 1, step.from, step.from});
  kernels::fill_ghosts(trial_);
  volumes_.measure(0);
  volumes_.integrate_areas(0);
  walls_.choose_time(step.start, step.from);
  enter_stage(step.start);
  newton_.begin(trial_state());
  step_ = step;
  return (is_stabilised_ || volumes_.is_even()) && newton_.solve_patiently(stage(), trial_scales_);
}

Stage EulerStepper::stage() const {
  return {step_.start, step_.length, volumes_, walls_, fields(), nothing_, trial_, is_stabilised_};
}

void EulerStepper::find_error() {
  kernels::copy(all_fields(), trial_);
  transport_.value().settle(stage(), newton_);
}

double EulerStepper::change() const {
  constexpr double resolved = 1e-8;  // of a range; below it, rounding may count
  double largest = 0;
  for (int c = 0; c < unknowns_; ++c) {
    kernels::combine(1, trial_.slice(c), -1, fields().slice(c), change_);
    const double change = kernels::bounds(change_).magnitude();
    if (change > 0)
      largest = std::max(largest, change * resolved / trial_scales_[c].allowance(resolved));
  }
  return largest;
}

}  // namespace kinemesh
