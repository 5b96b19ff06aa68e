// A substep has three stages. The upwind flux is explicit. The other terms are too, unless they
// are so stiff that Newton's method is cheaper.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "kernels/halo/halo.hpp"
#include "kernels/pde/inertia.hpp"
#include "kernels/pde/wall_gradients.hpp"
#include "pde/upwind/imex2.hpp"
#include "pde/upwind/other_terms.hpp"
#include "pde/upwind/substepper.hpp"
#include "pde/upwind/upwind_rates.hpp"

namespace kinemesh {
namespace {

constexpr double implicit_cost = 5;  // of a substep, in explicit ones

class StagedStepper final : public Substepper {
 public:
  explicit StagedStepper(const StepperRequest& request)
      : Substepper(request),
        flux_(request.system, fans_),
        start_(per_unknown("stages::start")),
        transport_(per_unknown("stages::transport")),
        explicit_sum_(per_unknown("stages::explicit_sum")),
        carried_(per_unknown("stages::carried")),
        error_(per_unknown("stages::error")) {
    const PdeSystem& system = request.system;
    const bool has_central =
        std::any_of(system.unknowns.begin(), system.unknowns.end(),
                    [](const Unknown& unknown) { return unknown.scheme == Scheme::central; });
    const bool may_be_explicit = !system.is_general && !(system.is_round && has_central);
    if (system.moving_walls != std::array<bool, side_count>{})
      wall_sweeps_ = Array<>("stages::wall_sweeps", system.nodes, 2);
    if (!may_be_explicit || OtherTerms::exist_in(system.unknowns)) {
      if (may_be_explicit) others_.emplace(subcells_.system());
      newton_.emplace(subcells_.system());
      for (Array<>& rate : other_rates_) rate = per_unknown("stages::other_rates");
    }
    const State& start = request.start;
    check(start.time, start.mesh);
    set_out({start.time, 1, start.mesh, start.mesh});
    accepted_courant_rate_ = courant_rate_;
  }

 private:
  void check_terms(const State& state) const override {
    flux_.check(state);
    if (newton_) newton_->check(state);
  }

  /// The inverse of the longest substep that the last stage allows.
  double explicit_rate() const { return courant_rate_ + (implicit_ ? 0 : stiffness_); }

  void begin_step() override {
    kernels::fill(0, error_);
    volumes_.measure(0);
    enter(0);
    for_each_water([&](Water& water) { water.lay_bed(step_.start, step_.from); });
    begin_substep();
    implicit_ = stiffness_ > implicit_cost * std::max(courant_rate_, 1 / step_.length);
    if (implicit_) newton_->refresh();
    rate_ = explicit_rate();
  }

  void enter(double share) {
    share_ = share;
    enter_stage(step_.start + share * step_.length);
    walls_.choose_time(trial_state().time, trial_state().mesh);
  }

  void move_to(double share) {
    if (moving_) volumes_.measure(share);
    enter(share);
    if (!water_moves()) return;
    for_each_water(
        [&](Water& water) { water.move_to(trial_state().time, trial_state().mesh, start_); });
    kernels::fill_ghosts(start_);
  }

  void begin_substep() {
    kernels::copy(unknowns(), start_);
    if (water_moves()) for_each_water([&](Water& water) { water.find_levels(unknowns()); });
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

  Outcome substep(double from, double to) override {
    const Outcome outcome = take_stages(from, to);
    if (outcome == Outcome::failed || (outcome == Outcome::done && to == 1)) return outcome;
    if (outcome == Outcome::too_long) {
      rate_ = explicit_rate();
      move_to(from);
      kernels::copy(start_, unknowns());
      kernels::fill_ghosts(unknowns());
    }
    begin_substep();
    if (outcome == Outcome::done) rate_ = explicit_rate();
    return outcome;
  }

  /// With the rates at the start at hand.
  Outcome take_stages(double from, double end) {
    const double length = (end - from) * step_.length;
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
      for_each_water([&](Water& water) {
        if (newton_) water.restrain_films(unknowns());
        water.tidy(unknowns());
      });
      kernels::fill_ghosts(unknowns());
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

  /// Of the other terms alone. At a shock the error of the flux would shrink with no step, and
  /// elsewhere the Courant number keeps it near the error in space.
  ConstField estimate_error() override {
    if (!newton_) return {};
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

  UpwindRates flux_;
  std::optional<OtherTerms> others_;  ///< if they can be explicit

  bool implicit_ = false;  ///< whether the other terms are, in this step
  double share_ = 0;       ///< of the step, at which the trial stands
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

std::unique_ptr<Stepper> make_staged_stepper(const StepperRequest& request) {
  return std::make_unique<StagedStepper>(request);
}

}  // namespace kinemesh
