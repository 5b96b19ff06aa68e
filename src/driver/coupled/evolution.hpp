// What runs share in which mesh and fields advance as one system, on the host.
#pragma once

#include <algorithm>
#include <functional>
#include <string>

#include "coupled/known_fields.hpp"
#include "coupled/line/error_transport.hpp"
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

/// A copy of a moment on the device, where the kernels of the other methods measure it.
class DeviceCopy {
 public:
  explicit DeviceCopy(const Problem& problem)
      : domain_(problem.domain),
        mesh_("mesh", domain_.nodes, domain_.dimensions()),
        fields_("fields", domain_.nodes, static_cast<int>(problem.field_names().size())) {}

  State of(const coupled::Moment& moment) const {
    send({moment.profile.x, moment.profile.y}, mesh_);
    send(moment.profile.fields, fields_);
    domain_.halo().fill(mesh_);
    kernels::fill_ghosts(fields_);
    return {moment.time, mesh_, fields_};
  }

 private:
  Domain domain_;
  Array<> mesh_;
  Array<> fields_;
};

/// The same for the error on a line.
class SentError {
 public:
  explicit SentError(const coupled::Model& model)
      : error_("error", model.domain.nodes, model.fields()) {}

  ErrorField of(const line::ErrorTransport& transport, ConstField mesh) const {
    send(transport.error(), error_);
    return {mesh, error_, transport.is_sound()};
  }

 private:
  Array<> error_;
};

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
        givens_(run.problem.givens, run.problem.domain),
        copy_(run.problem) {
    oscillations_.begin(state().fields);
    measure(0);
  }

  double time() const final { return solver_.now().time; }
  State state() const final { return copy_.of(shown(solver_.now())); }

  std::vector<Scale> scales() const final { return solver_.scales(); }
  void set_tolerance(double tolerance) final { system_.set_tolerance(tolerance); }

  void step_towards(double end) final {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    const double before = time();
    if (!system_.is_even(solver_.now().profile.x)) run_.fail_on_uneven_mesh(before);
    solver_.step_towards(end);
    follow_error(time() == end);
    if (run_.problem.watch.stop) retreat_to_stop(before);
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
  /// With the materials, which a line's system leaves out.
  coupled::Moment shown(coupled::Moment moment) const {
    const std::vector<Given>& givens = model_.givens;
    if (model_.dimensions() > 1 ||
        std::none_of(givens.begin(), givens.end(), std::mem_fn(&Given::is_material)))
      return moment;
    const Columns<double> given = givens_(moment.time, moment.profile.x);
    for (std::size_t n = 0; n < given.size(); ++n) {
      if (givens[n].is_material) moment.profile.fields[model_.unknowns.size() + n] = given[n];
    }
    return moment;
  }

  /// After a step of the integrator, which has ended where it had to or before.
  virtual void follow_error(bool /*has_arrived*/) {}
  /// After a step, or a jump.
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
  void retreat_to_stop(double before) {
    const StopReading at_end = run_.instruments.read(state()).stop;
    if (!at_end.holds) return;
    const auto after = [&](double length) {
      return run_.instruments.read(copy_.of(shown(solver_.at(before + length)))).stop;
    };
    const double whole = time() - before;
    const double length = locate_stop(whole, run_.last_stop, at_end, after);
    if (length < whole) solver_.retreat_to(before + length);
  }

  void measure(double step) {
    if (errors_.exist()) errors_.measure(state(), step);
  }

  Oscillations oscillations_;
  SolutionErrors errors_;
  coupled::KnownFields givens_;
  DeviceCopy copy_;
};

}  // namespace kinemesh
