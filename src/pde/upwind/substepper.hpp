#pragma once

#include <optional>
#include <vector>

#include "pde/newton/newton.hpp"
#include "pde/stepper.hpp"
#include "pde/upwind/fan.hpp"

namespace kinemesh {

/// Takes the upwind fields through a step in parts, which the Courant number sets.
class Substepper : public Stepper {
 public:
  bool attempt(const TimeStep& step) final;
  void accept() final;
  void keep(Checkpoint& checkpoint) final;
  int newton_iterations() const final { return newton_ ? newton_->iterations() : 0; }
  Imbalance imbalance(int c) const final { return newton_.value().imbalance(c); }
  double courant_step() const final { return 0.9 / accepted_courant_rate_; }

 protected:
  enum class Outcome { done, too_long, failed };

  explicit Substepper(const StepperRequest& request);

  void set_out(const TimeStep& step);
  /// Whether a bed may change under the nodes in this step.
  bool water_moves() const { return moving_ || givens_.change_in_time(); }

  /// Both leave in `rate_` the inverse of the longest substep that they expect to succeed next.
  virtual void begin_step() = 0;
  /// Between two shares of the step. If it is too long, the trial stays where it was.
  virtual Outcome substep(double from, double to) = 0;

  Field unknowns() const { return trial_.slice(0, unknowns_); }
  Array<> per_unknown(const char* label) const { return {label, trial_.extent(), unknowns_}; }
  template <class Visit>
  void for_each_water(const Visit& visit) {
    for (Fan& fan : fans_) {
      if (fan.water()) visit(*fan.water());
    }
  }

  std::vector<Fan> fans_;
  std::optional<Newton> newton_;  ///< if there are other terms
  TimeStep step_{};
  bool moving_ = false;
  double rate_ = 0;
  double courant_rate_ = 0;  ///< the same of the waves alone
  double accepted_courant_rate_ = 0;

 private:
  /// False if a value is not finite.
  bool widen_scales();
};

/// In one stage, an axis at a time. It is for fluxes alone, of the unknowns alone.
bool suits_sweeps(const PdeSystem& system);
std::unique_ptr<Stepper> make_sweeping_stepper(const StepperRequest& request);
/// In three stages, with any other terms.
std::unique_ptr<Stepper> make_staged_stepper(const StepperRequest& request);

}  // namespace kinemesh
