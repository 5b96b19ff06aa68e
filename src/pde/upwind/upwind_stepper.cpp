// Steps for problems with upwind fields, in substeps that the Courant number sets. The upwind flux
// is explicit. The other terms are too, unless they are so stiff that Newton's method is cheaper.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "kernels/halo/halo.hpp"
#include "kernels/pde/inertia.hpp"
#include "kernels/pde/wall_gradients.hpp"
#include "pde/newton/newton.hpp"
#include "pde/stepper.hpp"
#include "pde/upwind/imex2.hpp"
#include "pde/upwind/other_terms.hpp"
#include "pde/upwind/upwind_flux.hpp"

namespace kinemesh {
namespace {

constexpr double courant_target = 0.9;  // up to 1 a scalar gains no new extremum
constexpr double implicit_cost = 5;     // of a substep, in explicit ones
constexpr int most_substeps = 10000;    // beyond which the waves have run away

class UpwindStepper final : public Stepper {
 public:
  explicit UpwindStepper(const StepperRequest& request)
      : Stepper(request),
        flux_(request.system),
        start_(per_unknown("upwind_stepper::start")),
        transport_(per_unknown("upwind_stepper::transport")),
        explicit_sum_(per_unknown("upwind_stepper::explicit_sum")),
        carried_(per_unknown("upwind_stepper::carried")),
        error_(per_unknown("upwind_stepper::error")) {
    const PdeSystem& system = request.system;
    const bool has_central =
        std::any_of(system.unknowns.begin(), system.unknowns.end(),
                    [](const Unknown& unknown) { return unknown.scheme == Scheme::central; });
    const bool may_be_explicit = !system.is_general && !(system.is_round && has_central);
    if (system.moving_walls != std::array<bool, side_count>{})
      wall_sweeps_ = Array<>("upwind_stepper::wall_sweeps", system.nodes, 2);
    if (!may_be_explicit || OtherTerms::exist_in(system.unknowns)) {
      if (may_be_explicit) others_.emplace(subcells_.system());
      newton_.emplace(subcells_.system());
      for (Array<>& rate : other_rates_) rate = per_unknown("upwind_stepper::other_rates");
    }
    const State& start = request.start;
    check(start.time, start.mesh);
    begin_step({start.time, 1, start.mesh, start.mesh});
    begin_substep();
    accepted_courant_rate_ = courant_rate_;
  }

  bool attempt(const TimeStep& step) override {
    begin_step(step);
    begin_substep();
    implicit_ = stiffness_ > implicit_cost * std::max(courant_rate_, 1 / step.length);
    if (implicit_) newton_->refresh();
    double rate = explicit_rate();
    for (int tried = 1;; ++tried) {
      const double left = 1 - share_;
      const double count = std::ceil(left * step.length * rate / courant_target);
      if (!(tried + count <= most_substeps)) return false;  // also if the rate is NaN
      const double from = share_;
      const Outcome outcome = substep(count > 1 ? from + left / count : 1);
      if (outcome == Outcome::failed) return false;
      if (outcome == Outcome::done && share_ == 1) return widen_scales();
      if (outcome == Outcome::too_long) {
        // The stages of too long a substep overstate the speeds, so it is at most halved.
        rate = std::min(explicit_rate(), 2 * courant_target / ((reached_ - from) * step.length));
        kernels::copy(start_, unknowns());
        kernels::fill_ghosts(unknowns());
        move_to(from);
      }
      begin_substep();
      if (outcome == Outcome::done) rate = explicit_rate();
    }
  }

  void accept() override {
    Stepper::accept();
    accepted_courant_rate_ = courant_rate_;
  }

  void keep(Checkpoint& checkpoint) override {
    Stepper::keep(checkpoint);
    checkpoint.keep(accepted_courant_rate_);
    if (newton_) checkpoint.keep(*newton_);
  }

  double courant_step() const override { return courant_target / accepted_courant_rate_; }

  int newton_iterations() const override { return newton_ ? newton_->iterations() : 0; }
  Imbalance imbalance(int c) const override { return newton_.value().imbalance(c); }

 private:
  enum class Outcome { done, too_long, failed };

  void check_terms(const State& state) const override {
    flux_.check(state);
    if (newton_) newton_->check(state);
  }

  Array<> per_unknown(const char* label) const { return {label, trial_.extent(), unknowns_}; }
  Field unknowns() const { return trial_.slice(0, unknowns_); }

  /// The inverse of the longest substep that the last stage allows.
  double explicit_rate() const { return courant_rate_ + (implicit_ ? 0 : stiffness_); }

  void begin_step(const TimeStep& step) {
    begin(step);
    kernels::fill_ghosts(trial_);
    kernels::fill(0, error_);
    step_ = step;
    moving_ = volumes_.moves();
    if (!moving_) volumes_.measure(0);
    move_to(0);
  }

  void move_to(double share) {
    share_ = share;
    if (moving_) volumes_.measure(share);
    enter_stage(step_.start + share * step_.length);
    walls_.choose_time(trial_state().time, trial_state().mesh);
  }

  void begin_substep() {
    kernels::copy(unknowns(), start_);
    evaluate_transport();
    evaluate_others(0);
    if (others_ || !newton_) return;
    stiffness_ = HUGE_VAL;
    newton_->begin(trial_state());
    volumes_.integrate_areas(0);
    kernels::fill(0, carried_);
    newton_->rate({trial_state().time, step_.length, volumes_, walls_, start_, carried_, trial_},
                  other_rates_[0]);
  }

  void evaluate_transport() {
    const State state{trial_state().time, trial_state().mesh, attempted()};
    courant_rate_ = flux_.rates(state, volumes_.geometry(), walls_, start_, transport_);
    const FlowCorrection& flows = subcells_.upwind_flows();
    flows.add(state, walls_, [&](int n) { return transport_.slice(flows.unknowns()[n]); });
    for (int c = 0; wall_sweeps_.components() > 0 && c < unknowns_; ++c) {
      if (subcells_.system().unknowns[c].scheme == Scheme::central) continue;
      kernels::measure_wall_sweeps(volumes_.geometry(), walls_.of(c), wall_sweeps_);
      kernels::add_wall_sweeps(wall_sweeps_, trial_.slice(c), start_.slice(c), transport_.slice(c));
    }
  }

  void evaluate_others(int stage) {
    if (!others_) return;
    stiffness_ = others_->rates(trial_state(), volumes_, walls_, start_, other_rates_.at(stage));
  }

  /// From the present share of the step to a later one, with the rates at its start at hand.
  Outcome substep(double end) {
    const double from = share_;
    const double length = (end - from) * step_.length;
    reached_ = end;
    for (int s = 0; s < imex2::stages; ++s) {
      if (s > 0) {
        evaluate_transport();
        if (!implicit_) evaluate_others(s);
        if (std::isnan(explicit_rate())) return Outcome::failed;
        if (length * explicit_rate() > 1) return Outcome::too_long;
      }
      const double share = imex2::c[s] == 1 ? end : from + imex2::c[s] * (end - from);
      if (share != share_) move_to(share);
      volumes_.integrate_areas(imex2::excess[s] * length * length);
      sum_explicit_rates(s);
      if (!implicit_) {
        advance_explicitly(s, length);
      } else if (!advance_implicitly(s, length)) {
        return Outcome::failed;
      }
    }
    for (int s = 0; newton_ && s < imex2::stages; ++s)
      kernels::combine(1, error_, length * imex2::error_weights[s], other_rates_.at(s), error_);
    return Outcome::done;
  }

  void sum_explicit_rates(int stage) {
    if (stage == 0) {
      kernels::copy(transport_, explicit_sum_);
    } else {
      kernels::combine(1, explicit_sum_, 1, transport_, explicit_sum_);
    }
    if (others_ && !implicit_)
      kernels::combine(1, explicit_sum_, 1, other_rates_.at(stage), explicit_sum_);
  }

  void advance_explicitly(int stage, double length) {
    kernels::divide(explicit_sum_, volumes_.geometry().stage_area, carried_);
    kernels::combine(1, start_, length * imex2::explicit_weight[stage], carried_, unknowns());
    for (int c = 0; c < unknowns_; ++c) kernels::impose_prescribed(walls_.of(c), trial_.slice(c));
    kernels::fill_ghosts(unknowns());
  }

  bool advance_implicitly(int stage, double length) {
    kernels::scale(length * imex2::explicit_weight[stage], explicit_sum_, carried_);
    for (int s = 1; s <= stage; ++s) {
      kernels::combine(1, carried_, length * imex2::implicit_weights[stage][s], other_rates_.at(s),
                       carried_);
    }
    const double weight = imex2::gamma * length;
    const Stage equations{trial_state().time, weight, volumes_, walls_, start_, carried_, trial_};
    newton_->guess_from(trial_);
    if (!newton_->solve(equations, trial_scales_)) return false;
    if (stage + 1 < imex2::stages) {
      const Field rate = other_rates_.at(stage + 1);
      newton_->increment(equations, rate);
      kernels::scale(1 / weight, rate, rate);
    }
    return true;
  }

  /// False if a value is not finite.
  bool widen_scales() {
    for (int c = 0; c < unknowns_; ++c) {
      const kernels::Interval values = kernels::bounds(trial_.slice(c));
      if (!std::isfinite(values.width())) return false;
      trial_scales_[c].include(values);
    }
    return true;
  }

  /// Of the other terms alone. At a shock the error of the flux would shrink with no step, and
  /// elsewhere the Courant number keeps it near the error in space.
  ConstField estimate_error() override {
    if (!newton_) return error_;
    const ConstField area = volumes_.geometry().area;
    const Field estimate = carried_;  // free between steps
    kernels::divide(error_, area, estimate);
    const double per_cell = step_.length / std::sqrt(kernels::bounds(area).lowest);
    for (int c = 0; c < unknowns_; ++c) {
      kernels::impose_prescribed(walls_.of(c), estimate.slice(c), 0);
      // Large fluxes that cancel leave their rounding errors in a field that should be zero.
      double& coupled = trial_scales_[c].coupled;
      coupled = std::max(coupled, per_cell * flux_.magnitude(c));
    }
    if (implicit_) newton_->filter(estimate);
    return estimate;
  }

  UpwindFlux flux_;
  std::optional<OtherTerms> others_;  ///< if they can be explicit
  std::optional<Newton> newton_;

  TimeStep step_{};
  bool moving_ = false;
  bool implicit_ = false;  ///< whether the other terms are, in this step
  double share_ = 0;       ///< of the step, at which the trial stands
  double reached_ = 0;     ///< the share at which the last substep was to end
  double courant_rate_ = 0;
  double accepted_courant_rate_ = 0;
  double stiffness_ = 0;

  Array<> start_;  ///< of the substep
  Array<> transport_;
  std::array<Array<>, imex2::stages> other_rates_;
  Array<> explicit_sum_;
  Array<> carried_;
  Array<> error_;
  Array<> wall_sweeps_;
};

}  // namespace

std::unique_ptr<Stepper> make_upwind_stepper(const StepperRequest& request) {
  return std::make_unique<UpwindStepper>(request);
}

}  // namespace kinemesh
