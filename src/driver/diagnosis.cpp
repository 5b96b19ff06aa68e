#include "driver/diagnosis.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formula/narrow.hpp"
#include "formula/scalar_program.hpp"
#include "formula/sharp.hpp"
#include "kernels/halo/ranks.hpp"
#include "pde/device_terms.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

/// The node at which an unknown's source feeds itself fastest.
struct Feedback {
  double rate = 0;
  std::size_t node = 0;
};

Feedback strongest_feedback(const Snapshot& state, const Expression& rate,
                            const std::vector<std::string>& names) {
  const ScalarProgram program(rate, names);
  Feedback strongest;
  for (std::size_t n = 0; n < state.x.size(); ++n) {
    const double value = run(program.code(), state.x[n], state.y.empty() ? 0 : state.y[n],
                             state.time, [&](int c) { return state.fields[c].second[n]; });
    if (std::isfinite(value) && value > strongest.rate) strongest = {value, n};
  }
  return strongest;
}

void warn_of_unbalanced_slopes(RunContext& run) {
  for (const Unknown& unknown : system_of(run.problem).unknowns) {
    for (const Given& given : run.problem.givens) {
      for (const std::string& slope : gradient_names(given.name)) {
        if (unknown.scheme == Scheme::central || !unknown.terms.reads(Role::source, slope))
          continue;
        run.warn("the upwind scheme is not well balanced",
                 ": a source with the slope of " + given.name +
                     " is not that of a bed under a depth h, whose flux has g*h^2/2, so a state at "
                     "rest starts to move; the error shrinks with more domain.nodes");
      }
    }
  }
}

void warn_of_sampled_terms(const Unknown& unknown, RunContext& run) {
  const Problem& problem = run.problem;
  for (const Formula& term :
       {unknown.terms.diffusion(0), unknown.terms.diffusion(1), unknown.terms.source()}) {
    if (!is_rough(term.expression.with(definitions_of(problem.givens)), problem.region())) continue;
    run.warn(
        term.origin,
        ": it jumps or is narrow, and " +
            (problem.accuracy.order > 2
                 ? "an accuracy.order above 2 reads it at points only; order 2"
                 : fmt::format(R"(the method "{}" reads it at points only; the default method)",
                               problem.mover.method)) +
            " integrates it");
  }
}

void warn_of_stopped_clock(const Unknown& unknown, RunContext& run) {
  const auto review = [&](const Formula& formula) {
    if (formula.expression.depends_on("t"))
      run.warn(formula.origin,
               ": it reads t, but without [time] the steady state at t = 0 is found");
  };
  for (const Term& term : unknown.terms) review(term.formula);
  for (const BoundaryCondition& wall : unknown.boundary) review(wall.data);
}

void warn_of_pole(const Unknown& unknown, RunContext& run) {
  const Problem& problem = run.problem;
  const Expression source = unknown.terms.source().expression.with(definitions_of(problem.givens));
  const std::optional<Vector> pole = inner_pole_of(source, problem.region());
  if (!pole) return;
  // The search ends a billionth of the domain short of the pole.
  const auto rounded = [&](int axis, double at) {
    return std::abs(at) < 1e-8 * problem.domain.width(axis) ? 0 : at;
  };
  std::string place = fmt::format("x = {:.6g}", rounded(0, pole->x));
  if (problem.domain.dimensions() > 1) place += fmt::format(", y = {:.6g}", rounded(1, pole->y));
  run.warn(unknown.terms.source().origin,
           ": it has a pole at " + place +
               " with no finite integral, so the answer depends on how near a node comes; round "
               "the pole off, as in 1/(x^2 + 1e-4) for 1/x^2");
}

}  // namespace

void warn_of_limitations(RunContext& run) {
  const Problem& problem = run.problem;
  const bool samples =
      (problem.accuracy.order > 2 && !problem.accuracy.is_smooth) ||
      (problem.is_coupled() && (problem.domain.dimensions() > 1 || problem.method().follows_pde()));
  if (problem.has_upwind_fields() && !problem.givens.empty()) warn_of_unbalanced_slopes(run);
  for (const Unknown& unknown : problem.unknowns) {
    // The box round a grid may hold a pole in a hole.
    if (!problem.grid) warn_of_pole(unknown, run);
    if (samples) warn_of_sampled_terms(unknown, run);
    if (problem.is_steady()) warn_of_stopped_clock(unknown, run);
  }
}

void Budgets::review(double time, const std::function<Imbalance(int unknown)>& imbalance_of) {
  const std::vector<Unknown>& unknowns = run_.problem.unknowns;
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    const Unknown& unknown = unknowns[c];
    if (!unknown.floats()) continue;
    const auto [net, gross] = imbalance_of(c);
    largest_[c] = std::max(largest_[c], gross);
    const double share = std::abs(net) / largest_[c];
    if (!(share > 0.02)) continue;
    const std::string topic =
        fmt::format("{}: the sources of {} and the flows through its walls do not cancel",
                    unknown.origin, unknown.name);
    const std::string amount =
        fmt::format(", but leave {:.0f} % over{}", 100 * share,
                    run_.problem.time ? fmt::format(" at t = {:.6g}", time) : "");
    if (share > 0.2 && Uses(unknowns).order_of(unknown.terms.source().expression) < 0) {
      throw InputError(
          fmt::format("{}{}, so its equation has no {}solution; give a wall a value, "
                      "or take the mean off the source",
                      topic, amount, run_.problem.time ? "" : "steady "));
    }
    run_.warn(topic, amount + "; that mean was taken off the source");
  }
}

std::optional<std::string> explain_runaway(const Snapshot& last, const RunContext& run) {
  const Problem& problem = run.problem;
  const double elapsed = last.time - problem.time->start;
  for (std::size_t c = 0; c < problem.unknowns.size(); ++c) {
    const Unknown& unknown = problem.unknowns[c];
    if (!unknown.has_plain_rate()) continue;
    const Expression source = without_gradients(unknown.terms.source().expression, run.names);
    const Expression slope = source.derivative(unknown.name);
    // In a stiff reaction the slope is large too, but there the source does not speed itself up.
    const Expression speeds_up = call(Operation::less, 0, source * slope.derivative(unknown.name));
    const auto [rate, node] = strongest_feedback(last, speeds_up * slope, run.names);
    const double fastest = over_ranks<Max>(last.nodes, rate);
    if (!(fastest * elapsed > 1e4)) continue;
    const std::string message = fmt::format(
        "{}: the source runs away at t = {:.6g}, {}; {} has reached {:.3g} there, and has no "
        "solution beyond; try an earlier time.end",
        unknown.terms.source().origin, last.time, last.position(node), unknown.name,
        last.fields[c].second[node]);
    return text_of_largest(last.nodes, rate, message);
  }
  return std::nullopt;
}

}  // namespace kinemesh
