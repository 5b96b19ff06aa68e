#pragma once

#include <optional>

#include "pde/newton/newton.hpp"
#include "pde/stepper.hpp"

namespace kinemesh {

/// Backward Euler steps with the clock stopped, on a mesh at rest. A vanishing one only meets the
/// algebraic equations, and an endless one finds a steady state.
class EulerStepper final : public Stepper {
 public:
  explicit EulerStepper(const StepperRequest& request);

  /// For the caller to rewrite when the mesh has moved, ghosts included.
  Field unknowns() const { return all_fields().slice(0, unknowns_); }

  void stabilise(bool is_stabilised) { is_stabilised_ = is_stabilised; }
  bool attempt(const TimeStep& step) override;
  /// The largest of the last attempt, as a share of its field's range.
  double change() const;
  /// Of a steady state that was just accepted, for transport() to hold.
  void find_error();

  int newton_iterations() const override { return newton_.iterations(); }
  Imbalance imbalance(int c) const override { return newton_.imbalance(c); }

 private:
  void check_terms(const State& state) const override { newton_.check(state); }
  ConstField estimate_error() override { return nothing_; }
  Stage stage() const;

  TimeStep step_{};
  Newton newton_;
  Array<> nothing_;
  Array<> change_;
  bool is_stabilised_ = false;
};

}  // namespace kinemesh
