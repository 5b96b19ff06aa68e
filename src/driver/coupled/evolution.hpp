// What runs share in which mesh and fields advance as one system, on the host.
#pragma once

#include <string>

#include "coupled/solver.hpp"
#include "driver/oscillations.hpp"
#include "driver/phases.hpp"
#include "kernels/core/mirror.hpp"
#include "problem/materials.hpp"
#include "problem/supply.hpp"

namespace kinemesh {

inline coupled::Model coupled_model_of(const Problem& problem) {
  coupled::Model model;
  static_cast<Problem&>(model) = problem;
  if (model.dimensions() == 1) write_out_materials(model.unknowns, model.givens);
  model.names = problem.field_names();
  model.form = problem.method().form.value();
  if (!problem.time) return model;
  model.span = problem.time->span();
  model.negligible = negligible_changes(problem);
  return model;
}

/// From the host to the device, without the ghosts.
inline void send(const Columns<double>& columns, Field field) {
  Mirror<double> mirror(field);
  for (int c = 0; c < field.components(); ++c) {
    for (int j = 0; j < field.ny(); ++j)
      std::copy_n(&columns[c][j * field.nx()], field.nx(), mirror.row_to_write(j, c));
  }
  mirror.push();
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
        oscillations_(run),
        errors_(run.problem),
        mesh_("mesh", model_.domain.nodes, model_.dimensions()),
        fields_("fields", model_.domain.nodes, model_.fields()) {
    oscillations_.begin(state().fields);
    measure(0);
  }

  double time() const final { return solver_.now().time; }

  void step_towards(double end) final {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    const double before = time();
    solver_.step_towards(end);
    measure(time() - before);
    take_in();
  }

  void cross_jump(double to) final {
    solver_.cross_jump(to);
    measure(0);
    take_in();
  }

  bool steps_as_given() const final {
    return settings_.step && *settings_.step < 1e-8 * settings_.span();
  }
  void check() const final { system_.check(solver_.now()); }
  void inspect() const final { oscillations_.inspect(time(), state().fields, solver_.scales()); }
  std::string hindrance() const final { return solver_.hindrance(); }
  [[noreturn]] void fail(const std::string& symptom) const final { solver_.fail(symptom); }

  void keep(Checkpoint& checkpoint) final {
    checkpoint.keep(solver_, errors_);
    keep_own(checkpoint);
    if (checkpoint.restores()) measure(0);
  }

  void report() final {
    run_.summary.errors = errors_.result();
    run_.summary.rejected_steps = solver_.counts().rejected_steps;
    run_.summary.newton_iterations = solver_.counts().newton_iterations;
    report_on_end(run_.summary);
  }

 protected:
  /// On the device, where the kernels of the other methods measure it.
  State state() const {
    const coupled::Profile<double>& profile = solver_.now().profile;
    send({profile.x, profile.y}, mesh_);
    send(profile.fields, fields_);
    model_.domain.halo().fill(mesh_);
    kernels::fill_ghosts(fields_);
    return {time(), mesh_, fields_};
  }

  /// After a step.
  virtual void take_in() = 0;
  virtual void keep_own(Checkpoint& checkpoint) = 0;
  /// Adds the mesh's quality and any notes.
  virtual void report_on_end(Summary& summary) = 0;

  RunContext& run_;
  const TimeSettings& settings_;
  coupled::Model model_;
  System system_;
  coupled::Solver solver_;

 private:
  void measure(double step) {
    if (errors_.exist()) errors_.measure(state(), step);
  }

  Oscillations oscillations_;
  SolutionErrors errors_;
  Array<> mesh_;
  Array<> fields_;
};

}  // namespace kinemesh
