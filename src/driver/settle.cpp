// A run with unknowns and no time: mesh and fields are brought to their steady state in turn.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "driver/diagnosis.hpp"
#include "driver/oscillations.hpp"
#include "driver/phases.hpp"
#include "driver/resolution.hpp"
#include "driver/twin.hpp"
#include "formula/survey.hpp"
#include "kernels/core/runtime.hpp"
#include "problem/equations.hpp"

namespace kinemesh {
namespace {

/// The order of the time in which the slowest unknown comes to rest, by its strongest term.
double time_scale(const Problem& problem, ConstField fields) {
  const Region region = problem.region();
  const double length = region.box.length();
  const std::vector<std::string> names = problem.field_names();
  std::map<std::string, Expression> typical;
  for (int c = 0; c < fields.components(); ++c) {
    const double magnitude = kernels::bounds(fields.slice(c)).magnitude();
    const double value = magnitude > 0 ? magnitude : 1;
    typical[names[c]] = value;
    for (const std::string& name : derivative_names(names[c])) typical[name] = value / length;
  }
  const auto size_of = [&](const Expression& term) {
    const double size = magnitude_of(term.with(typical), region);
    return std::isfinite(size) ? size : 0;
  };
  double slowest = 0;
  for (const Unknown& unknown : problem.unknowns) {
    const std::string& u = unknown.name;
    double rate = 0;
    for (const auto& [role, axis, formula] : unknown.terms) {
      const auto by = [&, term = formula.expression](const char* suffix, int order) {
        return size_of(term.derivative(u + suffix)) / std::pow(length, order);
      };
      if (role == Role::diffusion) rate += size_of(formula.expression) / (length * length);
      if (role == Role::source) rate += by("", 0) + by("_x", 1) + by("_y", 1) + by("_xx", 2);
      if (role == Role::flux || role == Role::gradient_flux)
        rate += by("", 1) + by("_x", 2) + by("_y", 2);
    }
    const double inertia = size_of(unknown.terms.sum(Role::capacity).expression);
    if (rate > 0 && !unknown.is_algebraic)
      slowest = std::max(slowest, (inertia > 0 ? inertia : 1) / rate);
  }
  return slowest > 0 ? slowest : 1;
}

/// Whether walls hold every field, so that no amount is left for the guess to set.
bool is_anchored(const Problem& problem) {
  std::vector<bool> held(problem.unknowns.size());
  for (std::size_t c = 0; c < held.size(); ++c) {
    const Unknown& unknown = problem.unknowns[c];
    if (unknown.is_algebraic) held[c] = true;
    for (const BoundaryCondition& wall : unknown.boundary) {
      if (wall.kind == WallCondition::value || wall.reads_fields) held[c] = true;
    }
  }
  return std::count(held.begin(), held.end(), false) == 0;
}

/// Steps so long that they are Newton's method, and where that fails, shorter ones that follow the
/// fields' own way there (pseudo-transient continuation).
class Continuation {
 public:
  Continuation(RunContext& run, Settling& settling)
      : run_(run),
        settling_(settling),
        scale_(time_scale(run.problem, settling.state().fields)),
        length_((is_anchored(run.problem) ? endless : 100) * scale_) {}

  /// False if the observer stops the run. Throws Failure if no steady state is found.
  bool converge(double tolerance, bool is_stabilised, double progress) {
    double last = HUGE_VAL;
    for (int steps = 0, endless_steps = 0; steps < most_steps && endless_steps < 10; ++steps) {
      const std::optional<double> change = settling_.relax(length_, is_stabilised);
      if (!change) {
        shorten();
        last = HUGE_VAL;
      } else {
        const bool is_endless = length_ >= endless * scale_;
        const bool is_fading = length_ >= 100 * scale_ && (*change <= last / 10 || *change < 1e-11);
        endless_steps += is_endless;
        // One endless step is Newton's method to its end, which a second only confirms.
        if ((is_endless && is_stabilised) || (*change <= tolerance && (is_endless || is_fading)))
          return proceed(progress);
        if (!is_fading && (steps > 0 || length_ < 100 * scale_)) lengthen();
        last = *change;
      }
      if (!proceed(progress)) return false;
    }
    throw Failure("not converged",
                  "the fields keep changing, and may have no steady state; try a "
                  "better `initial` as a guess, or add [time] to see what they do");
  }

 private:
  static constexpr double endless = 1e12;
  static constexpr int most_steps = 300;

  bool proceed(double progress) {
    return run_.observer.proceed({"solving", progress, ++run_.summary.steps});
  }
  void lengthen() {
    length_ = std::min(growth_ * length_, endless * scale_);
    growth_ = std::min(10.0, 1.5 * growth_);
  }
  void shorten() {
    ++run_.summary.rejected_steps;
    growth_ = 1.5;
    const bool is_all_algebraic =
        std::all_of(run_.problem.unknowns.begin(), run_.problem.unknowns.end(),
                    std::mem_fn(&Unknown::is_algebraic));
    length_ = std::min(length_ / 4, scale_);
    if (length_ > 1e-10 * scale_ && !is_all_algebraic) return;
    settling_.check();
    throw Failure(
        "not converged",
        "Newton's method finds no steady state from this guess, and there may be none; try "
        "a better `initial`, or add [time] to see what the fields do" +
            advice_on_constraints(run_.problem));
  }

  RunContext& run_;
  Settling& settling_;
  double scale_;
  double length_;
  double growth_ = 10;
};

void estimate(RunContext& run, Settling& settling, const std::vector<Scale>& scales) {
  const Stopwatch::Lap lap(run.watch, Stopwatch::estimate);
  Estimates estimates(run);
  Resolution(run, estimates).inspect(settling.state(), scales, true);
  const Estimator estimator = run.problem.accuracy.estimator;
  if (estimator == Estimator::transport) estimates.take(0, settling.error(), scales);
  if (estimator == Estimator::twin) estimates.take(0, Twin(run).error_of(settling.state()), scales);
  if (estimates.judge()) estimates.warn();
}

}  // namespace

bool find_steady_state(RunContext& run, Settling& settling) {
  constexpr double settled = 0.02;  // cells
  Continuation continuation(run, settling);
  if (!continuation.converge(1e-3, true, 0)) return false;
  const int rounds =
      run.problem.method().is(MethodInfo::still) ? 0 : std::min(run.problem.mover.max_steps, 60);
  double share = 1;
  double least = HUGE_VAL;
  for (int round = 0, waited = 0; round < rounds && least > settled && share > 0.1; ++round) {
    const double shift = settling.follow(share) / share;
    ++run.summary.adaptation_steps;
    // A mesh that swings to and fro is given shorter moves.
    waited = shift < 0.9 * least ? 0 : waited + 1;
    least = std::min(least, shift);
    if (waited == 4) {
      share /= 2;
      waited = 0;
    }
    if (!continuation.converge(1e-3, true, std::min(0.9, std::sqrt(settled / least)))) return false;
  }
  // Afresh, since endless steps magnify rounding in a total that closed walls should keep.
  return Continuation(run, settling).converge(1e-7, false, 1);
}

void settle(RunContext& run, std::unique_ptr<FirstMesh> mesh) {
  const Profiled region("settle");
  Summary& summary = run.summary;
  const std::unique_ptr<Settling> settling = mesh->settling();
  warn_of_limitations(run);
  try {
    summary.status = find_steady_state(run, *settling) ? "converged" : "interrupted";
  } catch (const Failure& failure) {
    summary.status = failure.status();
    summary.message = failure.what();
  }
  if (summary.succeeded()) {
    settling->check();
    Budgets(run).review(0, [&](int c) { return settling->imbalance(c); });
  }
  const State state = settling->state();
  summary.fields = run.instruments.summarise(state);
  std::vector<Scale> scales(state.fields.components());
  for (int c = 0; c < state.fields.components(); ++c)
    scales[c] = {kernels::bounds(state.fields.slice(c)),
                 1e-3 * kernels::bounds(state.fields).magnitude()};
  Oscillations(run).inspect(0, state.fields, scales);
  if (summary.succeeded()) estimate(run, *settling, scales);
  SolutionErrors errors(run.problem);
  errors.measure(state, 0);
  summary.errors = errors.result();
  if (run.problem.watch.reads_each_step()) run.record(state);
  settling->report();
  run.save(settling->snapshot());
}

}  // namespace kinemesh
