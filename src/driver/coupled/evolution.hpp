// What runs share in which mesh and fields advance as one system, on the host.
#pragma once

#include <string>
#include <utility>

#include "coupled/solver.hpp"
#include "driver/oscillations.hpp"
#include "driver/stages.hpp"
#include "problem/materials.hpp"
#include "problem/supply.hpp"

namespace kinemesh {

inline coupled::Model coupled_model_of(const Problem& problem) {
  coupled::Model model;
  model.domain = problem.domain;
  model.unknowns = problem.unknowns;
  model.givens = problem.givens;
  if (model.dimensions() == 1) write_out_materials(model.unknowns, model.givens);
  model.names = problem.field_names();
  model.monitor = problem.monitor;
  model.smoothing = problem.smoothing;
  model.method = look_up(coupled::methods, problem.mover.method, "method");
  model.tau = problem.mover.tau;
  model.tau_follows = problem.mover.tau_follows;
  model.walls_slide = problem.mover.boundary != WallNodes::fixed;
  model.coupled = problem.coupled;
  model.start = problem.start_time();
  if (problem.time) {
    model.span = problem.time->span();
    model.opening = problem.time->way().opening;
    model.negligible = negligible_changes(problem);
  }
  return model;
}

template <class System>
class CoupledEvolution : public Evolution {
 public:
  CoupledEvolution(RunContext& run, const coupled::Profile<double>& start)
      : run_(run),
        settings_(*run.problem.time),
        model_(coupled_model_of(run.problem)),
        system_(model_, start, settings_.tolerance),
        solver_(system_, {settings_.start, start}, settings_.longest_step(),
                settings_.first_interval()),
        oscillations_(run) {
    oscillations_.begin(zigzag());
  }

  double time() const final { return solver_.now().time; }

  void step_towards(double end) final {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    const double before = time();
    solver_.step_towards(end);
    take_in(time() - before);
  }

  void cross_jump(double to) final {
    solver_.cross_jump(to);
    take_in(0);
  }

  bool steps_as_given() const final {
    return settings_.step && *settings_.step < 1e-8 * settings_.span();
  }
  void check() const final { system_.check(solver_.now()); }
  void inspect() const final { oscillations_.inspect(time(), zigzag(), solver_.scales()); }
  std::string hindrance() const final { return solver_.hindrance(); }
  [[noreturn]] void fail(const std::string& symptom) const final { solver_.fail(symptom); }

  void report() final {
    run_.summary.rejected_steps = solver_.counts().rejected_steps;
    run_.summary.newton_iterations = solver_.counts().newton_iterations;
    report_on_end(run_.summary);
  }

 protected:
  /// After a step of this length.
  virtual void take_in(double step) = 0;
  /// Adds the errors, the mesh's quality and any notes.
  virtual void report_on_end(Summary& summary) = 0;

  RunContext& run_;
  const TimeSettings& settings_;
  coupled::Model model_;
  System system_;
  coupled::Solver solver_;

 private:
  Oscillations::Zigzag zigzag() const {
    return [this](int c) { return solver_.largest_zigzag(c); };
  }

  Oscillations oscillations_;
};

}  // namespace kinemesh
