#include "pde/upwind/substepper.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/halo/halo.hpp"

namespace kinemesh {

Substepper::Substepper(const StepperRequest& request)
    : Stepper(request), fans_(fans_of(request.system, request.givens)) {}

void Substepper::set_out(const TimeStep& step) {
  begin(step);
  kernels::fill_ghosts(trial_);
  step_ = step;
  moving_ = volumes_.moves();
  for_each_water([&](Water& water) { water.measure(trial_scales_); });
  begin_step();
}

bool Substepper::attempt(const TimeStep& step) {
  constexpr double courant_target = 0.96;  // up to 1 a lone field gains no new extremum
  constexpr int most_substeps = 10000;     // beyond which the waves have run away
  set_out(step);
  double share = 0;
  for (int tried = 1; share < 1; ++tried) {
    const double count = std::ceil((1 - share) * step.length * rate_ / courant_target);
    if (!(tried + count <= most_substeps)) return false;  // also if the rate is NaN
    const double end = count > 1 ? share + (1 - share) / count : 1;
    const Outcome outcome = substep(share, end);
    if (outcome == Outcome::failed) return false;
    if (outcome == Outcome::done) {
      share = end;
    } else {
      // Too long a substep overstates the speeds, so it is at most halved.
      rate_ = std::min(rate_, 2 * courant_target / ((end - share) * step.length));
    }
  }
  return widen_scales();
}

bool Substepper::widen_scales() {
  for (int c = 0; c < unknowns_; ++c) {
    const kernels::Interval values = kernels::bounds(trial_.slice(c));
    if (!std::isfinite(values.width())) return false;
    trial_scales_[c].include(values);
  }
  return true;
}

void Substepper::accept() {
  Stepper::accept();
  accepted_courant_rate_ = courant_rate_;
}

void Substepper::keep(Checkpoint& checkpoint) {
  Stepper::keep(checkpoint);
  checkpoint.keep(accepted_courant_rate_);
  // In format 1 a bed was a source, and so had a count of Newton's iterations.
  int unused = 0;
  bool has_bed = false;
  for_each_water([&](const Water& water) { has_bed = has_bed || water.has_bed(); });
  if (newton_) {
    checkpoint.keep(*newton_);
  } else if (has_bed) {
    checkpoint.keep(unused);
  }
}

std::unique_ptr<Stepper> make_upwind_stepper(const StepperRequest& request) {
  return suits_sweeps(request.system) ? make_sweeping_stepper(request)
                                      : make_staged_stepper(request);
}

}  // namespace kinemesh
