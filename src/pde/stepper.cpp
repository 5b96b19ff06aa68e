#include "pde/stepper.hpp"

#include <algorithm>
#include <utility>

#include "kernels/halo/halo.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

Stepper::Stepper(const StepperRequest& request)
    : unknowns_(static_cast<int>(request.system.unknowns.size())),
      subcells_(request.system, request.givens.definitions(), request.region),
      walls_(request.system),
      volumes_(request.system),
      trial_("stepper::trial", request.system.nodes,
             static_cast<int>(subcells_.system().field_names.size())),
      givens_(request.givens),
      fields_("stepper::fields", trial_.extent(), trial_.components()),
      negligible_(request.negligible) {
  negligible_.resize(unknowns_);
  const State& start = request.start;
  kernels::copy(start.fields, fields_.slice(0, start.fields.components()));
  kernels::fill_ghosts(fields_);
  volumes_.begin({start.time, 1, start.mesh, start.mesh});
  volumes_.measure(0);
  subcells_.enter_stage(start.time, walls_, volumes_, fields_);
  for (int c = 0; c < unknowns_; ++c) {
    scales_.push_back({kernels::bounds(fields_.slice(c))});
    began_flat_.push_back(scales_.back().values.width() == 0);
  }
  trial_scales_ = scales_;
  if (request.system.transports_error) transport_.emplace(request.system);
}

double Stepper::error(double tolerance, double growth) {
  const ConstField estimate = estimate_error();
  double worst = 0;
  for (int c = 0; c < std::min(unknowns_, estimate.components()); ++c) {
    // An algebraic field has only the errors that it takes over from the others.
    if (subcells_.system().unknowns[c].is_algebraic) continue;
    const double error = kernels::root_mean_square(estimate.slice(c));
    const double allowed = std::max(
        trial_scales_[c].allowance(tolerance * (began_flat_[c] ? growth : 1)), negligible_[c]);
    if (!(error > worst * allowed)) continue;
    worst = error / allowed;
    worst_ = estimate.slice(c);
  }
  return worst;
}

void Stepper::accept() {
  std::swap(fields_, trial_);
  scales_ = trial_scales_;
}

bool Stepper::is_even() const { return volumes_.is_even(); }

void Stepper::cross_jump(double time, ConstField mesh) {
  givens_.evaluate(time, mesh, fields_.slice(unknowns_, givens_.count()));
  walls_.impose_values(time, mesh, fields_);
  for (int c = 0; c < unknowns_; ++c) scales_[c].include(kernels::bounds(fields_.slice(c)));
}

void Stepper::keep(Checkpoint& checkpoint) {
  if (fields().components() == fields_.components())
    return checkpoint.keep(fields_, scales_, began_flat_);
  // The hidden fields follow from the others, and are not kept.
  Array<> visible("stepper::visible", fields_.extent(), fields().components());
  kernels::copy(fields(), visible);
  kernels::fill_ghosts(visible);
  checkpoint.keep(visible, scales_, began_flat_);
  if (!checkpoint.restores()) return;
  kernels::copy(visible, fields_.slice(0, visible.components()));
  kernels::fill_ghosts(fields_);
}

void Stepper::begin(const TimeStep& step) {
  kernels::copy(fields_, trial_);
  trial_scales_ = scales_;
  volumes_.begin(step);
  subcells_.begin_step();
}

void Stepper::enter_stage(double time) {
  stage_time_ = time;
  givens_.evaluate(time, volumes_.geometry().mesh, trial_.slice(unknowns_, givens_.count()));
  subcells_.enter_stage(time, walls_, volumes_, trial_);
}

std::unique_ptr<Stepper> make_stepper(const StepperRequest& request) {
  for (const Unknown& unknown : request.system.unknowns) {
    if (unknown.scheme == Scheme::central) continue;
    if (request.system.compiled)
      throw InputError(unknown.name + ": the upwind scheme needs its equations as formulas");
    if (request.system.cut > 0)
      throw InputError(unknown.name +
                       ": the upwind scheme does not reach across the cut of a C-grid");
    return make_upwind_stepper(request);
  }
  return make_sdirk_stepper(request);
}

}  // namespace kinemesh
