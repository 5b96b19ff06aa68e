#include "driver/twin.hpp"

#include <cmath>

#include "kernels/geometry/transfer.hpp"

namespace kinemesh {
namespace {

/// By which the twin's error is larger, for smooth fields.
double ratio_of_errors(const Problem& problem) { return std::pow(2, problem.accuracy.order); }

Problem twin_of(const Problem& problem) {
  Extent nodes = problem.domain.nodes;
  for (int axis = 0; axis < nodes.dimensions(); ++axis)
    nodes.axis(axis).count = std::max(fewest_nodes, nodes[axis] / 2 + 1);
  Problem twin = problem.varied({nodes, problem.accuracy.order, false, problem.upwind_fields()});
  twin.watch = {};
  if (problem.time) twin.time = problem.time->with_errors_times(ratio_of_errors(problem));
  return twin;
}

}  // namespace

Twin::Twin(RunContext& run) : run_(run) {
  try {
    problem_ = twin_of(run.problem);
  } catch (const InputError& error) {
    const std::string note =
        std::string(
            "there is no error estimate, since the case cannot be run on half the cells: ") +
        error.what();
    if (!run.from) run.summary.notes.push_back(note);
    return;
  }
  own_.emplace(*problem_, silent_, run.make_first_mesh);
  error_ =
      Array<>("twin::error", problem_->domain.nodes, static_cast<int>(problem_->unknowns.size()));
  if (!problem_->time) return;
  timetable_.emplace(*problem_);
  // A resumed twin is built on the unadapted mesh, as its run is.
  if (run.from) own_->from.emplace();
  set_off();
  own_->from.reset();
}

void Twin::set_off() {
  try {
    evolution_ = kinemesh::set_off(*own_, own_->make_first_mesh(*own_));
  } catch (const std::runtime_error&) {
    has_failed_ = true;
  }
}

State Twin::catch_up(double time) {
  if (!problem_.value().time) {
    settling_ = own_.value().make_first_mesh(*own_)->settling();
    find_steady_state(*own_, *settling_);
    return settling_->state();
  }
  int& steps = own_.value().summary.steps;
  while (evolution_->time() < time) {
    if (++steps > 3 * run_.summary.steps + 1000) throw Failure("stalled", "the twin crawls");
    const double now = evolution_->time();
    const std::optional<double> beyond = timetable_.value().beyond_jump(now, time);
    beyond ? evolution_->cross_jump(*beyond)
           : evolution_->step_towards(timetable_->next_stop(now, time));
  }
  return evolution_->state();
}

std::optional<ErrorField> Twin::error_of(const State& state) {
  if (!problem_) return std::nullopt;
  State coarse;
  try {
    if (!has_failed_) coarse = catch_up(state.time);
  } catch (const std::runtime_error&) {  // a Failure, or a formula that has turned unusable
    has_failed_ = true;
  }
  if (has_failed_) {
    run_.warn("the error estimate",
              " cannot be made, since the same run fails on half the cells; try more domain.nodes");
    return std::nullopt;
  }
  const Problem& problem = run_.problem;
  const int points =
      problem.method().has_elements() ? 2 : std::max(4, problem.accuracy.patch_points());
  const int count = error_.components();
  const auto places = [&](const State& of) { return problem.grid ? of.in_box() : of.mesh; };
  kernels::interpolate(places(state), state.fields.slice(0, count), places(coarse), error_, 1e-3,
                       points);
  // Richardson's factor, with room for an order that falls short of the scheme's.
  const double factor = 1.75 / (ratio_of_errors(problem) - 1);
  kernels::combine(factor, error_, -factor, coarse.fields.slice(0, count), error_);
  return ErrorField{coarse.mesh, error_};
}

void Twin::set_tolerance(double tolerance) {
  if (evolution_) evolution_->set_tolerance(ratio_of_errors(run_.problem) * tolerance);
}

void Twin::keep(Checkpoint& checkpoint) {
  if (!problem_) return;
  checkpoint.keep(has_failed_);
  if (has_failed_) return;
  if (!evolution_) throw InputError("the run on half the cells, for the estimate, cannot go on");
  checkpoint.keep(*evolution_, own_.value().summary.steps);
}

}  // namespace kinemesh
