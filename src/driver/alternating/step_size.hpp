#pragma once

#include "problem/problem.hpp"

namespace kinemesh {

/// Chooses the lengths of time steps.
class StepSize {
 public:
  /// Steps grow from `first` up to `longest`, as far as their errors allow.
  StepSize(double first, double longest) : wanted_(first), longest_(longest) {}

  /// The next step of those that share the time to the next output evenly. It is at most
  /// `limit`.
  double next(double remaining, double limit) const;

  /// Takes in a step's error, relative to the tolerance. True if the step is good enough.
  bool judge(double length, double error);

  void failed(double length);

  double wanted() const { return wanted_; }

 private:
  double wanted_;
  double longest_;
  double last_suited_ = wanted_;
  bool just_failed_ = false;
};

StepSize first_steps(const Problem& problem);

/// A mesh step is costly, so it spans several of the upwind flux, but so few that a front stays
/// among its nodes. A step that the user gave is cut only if it would take very many. Throws
/// Failure if the run would never end.
double step_limit(const TimeSettings& settings, double time, double courant_step);

/// By how much a field that began flat may yet grow, after a step that ends at this time.
double growth_after(const TimeSettings& settings, double time);

}  // namespace kinemesh
