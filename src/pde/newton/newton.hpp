#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "grid/checkpoint.hpp"
#include "linear/solver.hpp"
#include "pde/newton/defect_correction.hpp"
#include "pde/newton/sharp_sources.hpp"
#include "pde/scale.hpp"
#include "pde/stage.hpp"

namespace kinemesh {

/// Newton's method, with the exact Jacobian in every iteration. In a step that has a tolerance, the
/// cheaper DefectCorrection is tried first.
class Newton {
 public:
  explicit Newton(const PdeSystem& system);

  /// Throws InputError if the equations cannot be evaluated in this state.
  void check(const State& state) const { equations_->check(state); }

  /// Takes in the state at the start of a step.
  void begin(const State& state) { equations_->begin(state); }

  /// The first guess of the next solve is made from these values, by a step that it may shorten.
  void guess_from(ConstField fields) { sharp_sources_.remember(fields); }

  /// Widens the scales to the solution. False if the iteration does not converge.
  bool solve(const Stage& stage, std::vector<Scale>& scales);

  /// The same from a poor guess: it shortens each update until the residual falls.
  bool solve_patiently(const Stage& stage, std::vector<Scale>& scales);

  /// rate(u) at the start of a step, from a stage with nothing carried.
  void rate(const Stage& stage, Field result) { equations_->rate(stage, result); }

  Imbalance imbalance(int c) const { return equations_->imbalance(c); }

  /// weight rate(u) of the stage just solved.
  void increment(const Stage& stage, Field result) const { equations_->increment(stage, result); }

  /// Applies the inverse of the last Jacobian, roughly, in place.
  void filter(Field values);

  /// Solves the last linear system for another right side, in place of a guess whose residual is to
  /// fall by this factor. That side must be scaled by the units and the factors.
  bool improve(Field right_side, Field solution, double tolerance);
  const std::vector<double>& units() const { return units_; }
  double factor(int c) const { return equations_->factor(c); }

  /// The next solve builds its preconditioner anew, unless a costly one still serves.
  void refresh();

  int iterations() const { return iterations_; }
  void keep(Checkpoint& checkpoint) { checkpoint.keep(iterations_); }

 private:
  void choose_units(const std::vector<Scale>& scales);
  void linearise(const Stage& stage, bool is_first);
  /// Chooses the way that should do for this stage, unless there is a preconditioner.
  void prepare(const Stage& stage);
  bool correct_defect(const Stage& stage, std::vector<Scale>& scales);
  void measure_coupling(std::vector<Scale>& scales) const;
  /// Halves the last update until the residual is below `norm`. False if it never is.
  bool backtrack(const Stage& stage, double norm);
  bool find_update(const Stage& stage);
  double apply_update(Field fields);
  bool solve_linear(const Tolerance& tolerance);

  std::unique_ptr<StageEquations> equations_;
  SharpSources sharp_sources_;
  std::optional<DefectCorrection> correction_;
  bool corrects_ = false;  ///< whether that has served all stages of this step so far
  int unknowns_;
  std::unique_ptr<LinearSolver> solver_;
  Array<> residual_;
  Array<> update_;
  std::vector<double> units_;   ///< in which the linear system counts each unknown
  std::vector<Scale> widened_;  ///< to the last update, which may yet be held back
  enum class Preparation { none, stale, fresh } preparation_ = Preparation::none;
  std::size_t effort_ = 0;
  std::vector<double> hard_weights_;  ///< for each effort, of a stage for which it did not suffice
  int iterations_ = 0;
};

}  // namespace kinemesh
