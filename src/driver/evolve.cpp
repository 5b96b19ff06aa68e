// A run in time: from output to output, keeping what was reached if it fails.
#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "driver/diagnosis.hpp"
#include "driver/pace_review.hpp"
#include "driver/phases.hpp"
#include "driver/resolution.hpp"
#include "driver/switches.hpp"
#include "driver/timetable.hpp"
#include "driver/twin.hpp"
#include "kernels/core/threads.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

class March {
 public:
  March(RunContext& run, Evolution& evolution)
      : run_(run),
        evolution_(evolution),
        settings_(*run.problem.time),
        timetable_(run.problem),
        review_(run, evolution, timetable_),
        budgets_(run),
        estimates_(run),
        resolution_(run, estimates_) {
    if (run.problem.accuracy.estimator == Estimator::twin) twin_.emplace(run);
    if (run.from) {
      keep(*run.from);
      run.from->finish();
      follow_resolution();
      watch();
      run.from.reset();
    } else {
      warn_of_limitations(run);
      review_budgets();
      inspect_resolution();
      run.save(evolution.snapshot());
      watch();
      // A mesh whose adaptation was cut short is not the one to go on from.
      if (run.summary.status.empty()) secure(has_stopped_);
    }
  }

  /// False if the observer stops the run first.
  bool advance_to(double output) {
    if (output <= saved_time_ || has_stopped_) return true;
    bool proceeds = true;
    while (proceeds && !has_stopped_ && evolution_.time() < output) proceeds = step_towards(output);
    if (has_stopped_ || evolution_.time() >= output) {
      evolution_.check();
      evolution_.inspect();
      review_budgets();
      estimate();
      save();
    }
    secure(has_stopped_ || evolution_.time() >= settings_.outputs.back());
    return proceeds;
  }

  /// A run that has failed after it went astray has not ended by the nature of its equations.
  void judge() {
    Summary& summary = run_.summary;
    const bool has_failed = !summary.message.empty();
    const bool is_astray = estimates_.judge() || has_sunk();
    if (is_astray && has_failed) summary.estimate_is_trusted = false;
    if (summary.ends_by_nature && !summary.estimate_is_trusted) {
      summary.ends_by_nature = false;
      summary.message += "; but the mesh may be to blame, so try more domain.nodes first";
    }
    if (!has_failed || !run_.problem.accuracy.is_provisional) estimates_.warn();
  }

  /// Of a run that has ended between two outputs.
  void save_last() {
    if (evolution_.time() <= saved_time_) return;
    if (run_.problem.accuracy.estimator != Estimator::none)
      estimates_.measure(twin_ ? std::nullopt : std::optional(evolution_.error()),
                         evolution_.scales());
    save();
  }

 private:
  /// A faint edge that the scheme has turned negative can run away, as in Fisher's equation.
  bool has_sunk() const {
    const std::vector<Scale> scales = evolution_.scales();
    for (std::size_t c = 0; c < scales.size(); ++c) {
      const auto [lowest, highest] = first_scales_[c].values;
      if (lowest >= 0 && highest > 0 && scales[c].values.lowest < -1e3 * scales[c].values.highest)
        return true;
    }
    return false;
  }

  void save() {
    if (evolution_.time() > std::exchange(saved_time_, evolution_.time()))
      run_.save(evolution_.snapshot());
  }

  void inspect_resolution(bool is_output = false) {
    resolution_.inspect(evolution_.state(), evolution_.scales(), is_output);
    follow_resolution();
  }

  void follow_resolution() {
    if (!settings_.tolerance_follows) return;
    const double tolerance = resolution_.suited_time_tolerance();
    evolution_.set_tolerance(tolerance);
    if (twin_) twin_->set_tolerance(tolerance);
  }

  void estimate() {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::estimate);
    inspect_resolution(true);
    if (run_.problem.accuracy.estimator == Estimator::none) return;
    estimates_.take(
        evolution_.time(), twin_ ? twin_->error_of(evolution_.state()) : evolution_.error(),
        evolution_.scales(),
        has_stopped_ ? resolution_.explosions(evolution_.time()) : std::vector<double>());
  }

  bool step_towards(double output) {
    if (const auto beyond = timetable_.beyond_jump(evolution_.time(), output)) {
      evolution_.cross_jump(*beyond);
      watch();
      return true;
    }
    const host::NoDenormals flushing;  // also spares each kernel the change
    evolution_.step_towards(timetable_.next_stop(evolution_.time(), output));
    const int steps = ++run_.summary.steps;
    watch();
    review_.after_step();
    // A line's steps are many and cheap.
    if (steps == 1 || steps % (run_.problem.domain.dimensions() == 1 ? 16 : 4) == 0)
      inspect_resolution();
    const double share = (evolution_.time() - settings_.start) / settings_.span();
    return run_.observer.proceed({"solving", share, steps});
  }

  void watch() {
    if (!run_.problem.watch.reads_each_step() || !run_.record(evolution_.state())) return;
    has_stopped_ = true;
    const std::string note = fmt::format("the run was stopped at t = {:.8g}, where {}",
                                         evolution_.time(), run_.problem.watch.stop.value().name);
    std::vector<std::string>& notes = run_.summary.notes;
    if (std::count(notes.begin(), notes.end(), note) == 0) notes.push_back(note);
  }

  void review_budgets() {
    budgets_.review(evolution_.time(), [this](int c) { return evolution_.imbalance(c); });
  }

  void secure(bool is_last) {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::output);
    run_.observer.secure([this](Checkpoint& checkpoint) { keep(checkpoint); }, is_last);
  }

  void keep(Checkpoint& checkpoint) {
    Summary& summary = run_.summary;
    checkpoint.keep(evolution_, saved_time_, review_, summary.steps, summary.rejected_steps,
                    summary.adaptation_steps, summary.notes, estimates_, resolution_);
    if (twin_) checkpoint.keep(*twin_);
  }

  RunContext& run_;
  Evolution& evolution_;
  const TimeSettings& settings_;
  Timetable timetable_;
  PaceReview review_;
  Budgets budgets_;
  Estimates estimates_;
  Resolution resolution_;
  std::optional<Twin> twin_;
  std::vector<Scale> first_scales_ = evolution_.scales();
  bool has_stopped_ = false;
  double saved_time_ = settings_.start;
};

}  // namespace

std::unique_ptr<Evolution> set_off(RunContext& run, std::unique_ptr<FirstMesh> mesh) {
  if (run.problem.time->adapted_start && !run.from) {
    const Adaptation start = mesh->adapt(run.problem.monitor);
    run.summary.adaptation_steps = start.steps;
    if (start.widening > 1 && run.problem.method().is(MethodInfo::by_velocity))
      run.summary.notes.push_back(explain_widening(start));
    if (start.reach < 1) run.summary.notes.push_back("at the start, " + explain_reach(start));
    if (start.end == Adaptation::End::interrupted) {
      run.summary.status = "interrupted";
    } else if (start.end != Adaptation::End::steady) {
      run.summary.notes.push_back("at the start, " + explain(start, run.problem));
    }
  }
  return mesh->set_off();
}

void evolve(RunContext& run, std::unique_ptr<FirstMesh> mesh) {
  const Profiled region("evolve");
  Summary& summary = run.summary;
  const std::unique_ptr<Evolution> evolution = set_off(run, std::move(mesh));
  March march(run, *evolution);
  for (const double output : run.problem.time->outputs) {
    if (!summary.status.empty()) break;
    try {
      if (!march.advance_to(output)) summary.status = "interrupted";
    } catch (const Failure& failure) {
      summary.status = failure.status();
      summary.message = failure.what();
    } catch (const InputError& error) {
      // The formula was good at the start, and the steps until now are worth keeping.
      summary.status = "blew up";
      summary.message = error.what();
    }
  }
  if (!summary.message.empty()) {
    evolution->inspect();
    const Snapshot last = evolution->snapshot();
    if (auto runaway = explain_runaway(last, run)) {
      summary.status = "blew up";
      summary.message = std::move(*runaway);
      summary.ends_by_nature = !summary.was_too_sharp && !summary.mesh_was_uneven;
    } else if (summary.status == "stalled") {
      summary.message = explain_switched_diffusion(last, run.problem).value_or(summary.message);
    }
  }
  march.judge();
  march.save_last();
  if (summary.status.empty()) summary.status = "completed";
  summary.time = evolution->time();
  summary.fields = run.instruments.summarise(evolution->state());
  evolution->report();
}

}  // namespace kinemesh
