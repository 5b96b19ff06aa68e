#pragma once

#include <memory>
#include <optional>

#include "coupled/dae.hpp"
#include "grid/checkpoint.hpp"

namespace kinemesh {

/// Advances a system by the backward differentiation formulas of SUNDIALS IDA.
class Integrator {
 public:
  /// `span` is a time over which the solution matters, and no step is longer than `longest_step`.
  Integrator(const Dae& dae, double span, double longest_step);
  ~Integrator();

  /// Starts, or starts again, from a y that meets the algebraic equations; finds the consistent y'.
  void start(double time, const Column<double>& y);

  /// A backward Euler step with the clock stopped, by Newton's method with damping. A vanishing one
  /// only meets the algebraic equations, and an endless one finds a steady state. Only start() may
  /// follow it.
  std::optional<Column<double>> relax(double time, const Column<double>& y, double step);

  /// A rough guess of y after one long step. Only start() may follow it.
  Column<double> look_ahead(double step);

  /// One step, which ends at `end` or before it. False if no step succeeds.
  bool step_towards(double end);

  double time() const;
  const double* y() const;
  const double* rates() const;

  double last_step() const;
  /// What the rates lack of those by a backward formula one order higher. It is zero until there
  /// have been enough steps since the start.
  Column<double> lack_of_rates() const;

  /// For a system that is not advanced: the factors of dF/dy + by_rates dF/dy', and a solve with
  /// them. False if there are none.
  bool factorise(double time, const Column<double>& y, const Column<double>& rates,
                 double by_rates);
  Column<double> solve(Column<double> right_side);

  /// Within the last step.
  Column<double> y_at(double time) const;

  /// The variable with the largest error, for its allowance, in the last step that was tried.
  int worst_variable() const;

  struct Counts {
    int rejected_steps = 0;
    int newton_iterations = 0;
  };
  Counts counts() const;

  /// Only the counts: IDA does not give up its history, so a restored run has to start() again.
  void keep(Checkpoint& checkpoint);

 private:
  class Ida;
  std::unique_ptr<Ida> ida_;
};

}  // namespace kinemesh
