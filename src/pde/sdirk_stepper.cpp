// Steps of SDIRK3, in which every term is implicit.
#include <array>
#include <utility>

#include "kernels/halo/halo.hpp"
#include "pde/newton.hpp"
#include "pde/stepper.hpp"

namespace kinemesh {
namespace {

class SdirkStepper final : public Stepper {
 public:
  explicit SdirkStepper(const StepperRequest& request)
      : Stepper(request),
        newton_(subcells_.system()),
        earlier_("stepper::earlier", trial_.extent(), unknowns_),
        carried_("stepper::carried", trial_.extent(), unknowns_) {
    for (Array<>& increment : increments_)
      increment = Array<>("stepper::increment", trial_.extent(), unknowns_);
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
    for (int s = 0; s < sdirk3::stages; ++s) {
      const double share = sdirk3::c[s];
      const double time = step.start + share * length_;
      volumes_.measure(share);
      volumes_.integrate_areas((sdirk3::integrated(s, 2) - share * share) * length_ * length_);
      walls_.choose_stage(s);
      newton_.guess_from(trial_);
      predict(s);
      enter_stage(time);
      sum_increments(s, sdirk3::a[s], carried_);
      const Stage stage{time,  sdirk3::gamma * length_, volumes_, walls_, fields(), carried_,
                        trial_};
      if (!newton_.solve(stage, trial_scales_)) return false;
      newton_.increment(stage, increments_.at(s));
    }
    return true;
  }

  void accept() override {
    Stepper::accept();
    next_lead_ = (1 - sdirk3::c[sdirk3::stages - 2]) * length_;
  }

  void keep(Checkpoint& checkpoint) override {
    Stepper::keep(checkpoint);
    checkpoint.keep(newton_, earlier_, next_lead_);
  }

  int newton_iterations() const override { return newton_.iterations(); }
  Imbalance imbalance(int c) const override { return newton_.imbalance(c); }

 private:
  void check_terms(const State& state) const override { newton_.check(state); }

  ConstField estimate_error() override {
    const Field estimate = carried_;  // free once the stages are solved
    double weights[sdirk3::stages];
    for (int s = 0; s < sdirk3::stages; ++s)
      weights[s] = sdirk3::a[sdirk3::stages - 1][s] - sdirk3::embedded[s];
    sum_increments(sdirk3::stages, weights, estimate);
    kernels::divide(estimate, volumes_.geometry().stage_area, estimate);
    for (int c = 0; c < unknowns_; ++c)
      kernels::impose_prescribed(walls_.of(c), estimate.slice(c), 0);
    // The embedded method is not stable for stiff components; Shampine's filter damps them.
    newton_.filter(estimate);
    return estimate;
  }

  void sum_increments(int count, const double* weights, Field sum) const {
    kernels::fill(0, sum);
    for (int s = 0; s < count; ++s)
      kernels::combine(1, sum, weights[s] / sdirk3::gamma, increments_.at(s), sum);
  }

  /// Along the line through the last two states, if there are two.
  void predict(int stage) {
    const double times[] = {-lead_, 0, sdirk3::c[0] * length_, sdirk3::c[1] * length_, length_};
    const double reach =
        lead_ > 0 ? (times[stage + 2] - times[stage + 1]) / (times[stage + 1] - times[stage]) : 0;
    const Field guess = trial_.slice(0, unknowns_);
    kernels::extrapolate(reach, earlier_, guess);
    kernels::fill_ghosts(guess);
  }

  Newton newton_;
  Array<> earlier_;  ///< the unknowns at the stage before, for the prediction of the next
  double lead_ = 0;  ///< how long before the step that stage was; zero after a failed attempt
  double next_lead_ = 0;
  double length_ = 0;
  Array<> carried_;
  std::array<Array<>, sdirk3::stages> increments_;
};

}  // namespace

std::unique_ptr<Stepper> make_sdirk_stepper(const StepperRequest& request) {
  return std::make_unique<SdirkStepper>(request);
}

}  // namespace kinemesh
