// Steps by the methods of tableau.hpp, in which every term is implicit.
#include <array>
#include <utility>

#include "kernels/halo/halo.hpp"
#include "pde/newton/newton.hpp"
#include "pde/stepper.hpp"

namespace kinemesh {
namespace {

class SdirkStepper final : public Stepper {
 public:
  explicit SdirkStepper(const StepperRequest& request)
      : Stepper(request),
        tableau_(request.system.tableau()),
        newton_(subcells_.system()),
        earlier_("stepper::earlier", trial_.extent(), unknowns_),
        carried_("stepper::carried", trial_.extent(), unknowns_) {
    for (Array<>& increment : increments_)
      increment = Array<>("stepper::increment", trial_.extent(), unknowns_);
    if (transport_) lack_ = Array<>("stepper::lack", trial_.extent(), unknowns_);
    const State& start = request.start;
    check(start.time, start.mesh);
    walls_.begin({start.time, 0, start.mesh, start.mesh});
  }

  bool attempt(const TimeStep& step) override {
    begin(step);
    length_ = step.length;
    lead_ = std::exchange(next_lead_, 0);
    newton_.refresh();
    newton_.begin({step.start, step.from, all_fields()});
    walls_.begin(step);
    if (transport_) transport_->begin({step.start, step.from, all_fields()}, length_);
    if (tableau_.reads_first_rate()) {
      kernels::fill_ghosts(trial_.slice(0, unknowns_));
      newton_.rate(enter(step, 0), increments_[0]);
      kernels::scale(Tableau::gamma * length_, increments_[0], increments_[0]);
    }
    for (int s = 1; s <= last; ++s) {
      newton_.guess_from(trial_);
      predict(s);
      const Stage stage = enter(step, s);
      if (!volumes_.is_even() || !newton_.solve(stage, trial_scales_)) return false;
      newton_.increment(stage, increments_.at(s));
      if (!transport_) continue;
      if (s == last) sum_increments(Tableau::stages, tableau_.higher, lack_);
      transport_->advance(s, stage, newton_, lack_);
    }
    return true;
  }

  void accept() override {
    Stepper::accept();
    if (transport_) transport_->accept();
    next_lead_ = (1 - tableau_.c[last - 1]) * length_;
  }

  void keep(Checkpoint& checkpoint) override {
    Stepper::keep(checkpoint);
    checkpoint.keep(newton_, earlier_, next_lead_);
    if (transport_) checkpoint.keep(*transport_);
  }

  int newton_iterations() const override { return newton_.iterations(); }
  Imbalance imbalance(int c) const override { return newton_.imbalance(c); }

 private:
  static constexpr int last = Tableau::stages - 1;

  void check_terms(const State& state) const override { newton_.check(state); }

  Stage enter(const TimeStep& step, int s) {
    const double share = tableau_.c.at(s);
    const double time = step.start + share * length_;
    volumes_.measure(share);
    volumes_.integrate_areas((tableau_.integrated(s, 2) - share * share) * length_ * length_);
    walls_.choose_stage(s);
    enter_stage(time);
    sum_increments(s, tableau_.a.at(s), carried_);
    return {time,          Tableau::gamma * length_,
            volumes_,      walls_,
            fields(),      carried_,
            trial_,        false,
            step.tolerance};
  }

  ConstField estimate_error() override {
    const Field estimate = carried_;  // free once the stages are solved
    sum_increments(Tableau::stages, tableau_.lower, estimate);
    kernels::divide(estimate, volumes_.held(), estimate);
    for (int c = 0; c < unknowns_; ++c)
      kernels::impose_prescribed(walls_.of(c), estimate.slice(c), 0);
    // The embedded method is not stable for stiff components; Shampine's filter damps them.
    newton_.filter(estimate);
    return estimate;
  }

  void sum_increments(int count, const Tableau::Weights& weights, Field sum) const {
    kernels::fill(0, sum);
    for (int s = tableau_.reads_first_rate() ? 0 : 1; s < count; ++s)
      kernels::combine(1, sum, weights.at(s) / Tableau::gamma, increments_.at(s), sum);
  }

  /// Along the line through the last two states, if there are two.
  void predict(int stage) {
    const auto time_of = [&](int s) { return s < 0 ? -lead_ : tableau_.c.at(s) * length_; };
    const double way = time_of(stage) - time_of(stage - 1);
    const double reach = lead_ > 0 ? way / (time_of(stage - 1) - time_of(stage - 2)) : 0;
    const Field guess = trial_.slice(0, unknowns_);
    kernels::extrapolate(reach, earlier_, guess);
    kernels::fill_ghosts(guess);
  }

  Tableau tableau_;
  Newton newton_;
  Array<> earlier_;  ///< the unknowns at the stage before, for the prediction of the next
  double lead_ = 0;  ///< how long before the step that stage was; zero after a failed attempt
  double next_lead_ = 0;
  double length_ = 0;
  Array<> carried_;
  std::array<Array<>, Tableau::stages> increments_;
  Array<> lack_;  ///< of the step, against a method of order four
};

}  // namespace

std::unique_ptr<Stepper> make_sdirk_stepper(const StepperRequest& request) {
  return std::make_unique<SdirkStepper>(request);
}

}  // namespace kinemesh
