#include "driver/limitations.hpp"

#include <fmt/format.h>

#include "formula/narrow.hpp"
#include "formula/program.hpp"

namespace kinemesh {
namespace {

void warn_of_unbalanced_slopes(const Unknown& unknown, RunContext& run) {
  for (const Given& given : run.problem.givens) {
    for (const std::string& slope : gradient_names(given.name)) {
      if (!unknown.terms.source().expression.depends_on(slope)) continue;
      run.warn(
          "the upwind scheme is not well balanced",
          ": a source with the slope of " + given.name +
              " does not cancel the flux exactly, so a state at rest starts to move; the error "
              "shrinks with more domain.nodes");
    }
  }
}

void warn_of_sampled_terms(const Unknown& unknown, RunContext& run) {
  const Problem& problem = run.problem;
  for (const Formula& term :
       {unknown.terms.diffusion(0), unknown.terms.diffusion(1), unknown.terms.source()}) {
    if (!is_rough(term.expression.with(definitions_of(problem.givens)), problem.region())) continue;
    run.warn(term.origin, ": it jumps or is narrow, and the method \"" + problem.mover.method +
                              "\" reads it at points only; the default method integrates it");
  }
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
      problem.is_coupled() && (problem.domain.dimensions() > 1 || problem.method().follows_pde());
  for (const Unknown& unknown : problem.unknowns) {
    if (unknown.scheme == Scheme::upwind) warn_of_unbalanced_slopes(unknown, run);
    // The box round a grid may hold a pole in a hole.
    if (!problem.grid) warn_of_pole(unknown, run);
    if (samples) warn_of_sampled_terms(unknown, run);
  }
}

}  // namespace kinemesh
