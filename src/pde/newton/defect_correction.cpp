#include "pde/newton/defect_correction.hpp"

#include <algorithm>
#include <cmath>

#include "formula/sharp.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/core/tally.hpp"
#include "kernels/halo/halo.hpp"
#include "problem/totals.hpp"

namespace kinemesh {
namespace {

/// Such equations may have no solution, which a rough one would hide.
bool jump_with_unknowns(const std::vector<Unknown>& unknowns) {
  for (const Unknown& unknown : unknowns) {
    for (const Term& term : unknown.terms) {
      const auto jumps = [&](const Unknown& by) {
        return may_jump(term.formula.expression, by.name);
      };
      if (std::any_of(unknowns.begin(), unknowns.end(), jumps)) return true;
    }
  }
  return false;
}

}  // namespace

std::optional<DefectCorrection> DefectCorrection::for_system(const PdeSystem& system) {
  if (system.compiled || system.cut > 0 || system.is_steady || jump_with_unknowns(system.unknowns))
    return std::nullopt;
  const auto conserved = conserved_unknowns(system.unknowns, system.nodes);
  if (!conserved) return std::nullopt;
  return DefectCorrection(system.nodes, static_cast<int>(system.unknowns.size()), *conserved);
}

bool DefectCorrection::solve(StageEquations& equations, const Stage& stage,
                             const std::vector<double>& units, std::vector<Scale>& scales,
                             Field residual, Field update) {
  const Profiled region("newton::correct_defect");
  constexpr int most_iterations = 20;
  const double tolerance = 0.01 * stage.tolerance;
  const Field unknowns = stage.fields.slice(0, guess_.components());
  kernels::copy(unknowns, guess_);
  mixer_.forget();
  double first_size = 0;
  double last_size = 0;
  for (iterations_ = 1;; ++iterations_) {
    ++tally().krylov_iterations;
    equations.jacobian().precondition(residual, update);
    double size = 0;
    for (int c = 0; c < update.components(); ++c) {
      const double change = units[c] * kernels::root_mean_square(update.slice(c));
      size = std::isfinite(change) ? std::max(size, change / scales[c].allowance(tolerance))
                                   : HUGE_VAL;
    }
    if (iterations_ == 1) first_size = size;
    const double rate = iterations_ == 1 ? 0.8 : std::max(size / last_size, 0.1);
    const bool has_converged = size * rate <= std::max(1 - rate, 0.1);
    const bool is_slow = iterations_ > 3 && size > first_size * std::pow(0.6, iterations_ - 3);
    if (!has_converged && (is_slow || iterations_ == most_iterations || !std::isfinite(size)))
      break;

    mixer_.accelerate(1, update);
    if (has_converged) {
      for (const int c : conserved_)
        kernels::match_total(stage.volumes.held(), 1 / equations.factor(c), residual.slice(c),
                             update.slice(c));
    }
    for (int c = 0; c < update.components(); ++c) {
      const auto made = kernels::apply_update(units[c], update.slice(c), unknowns.slice(c));
      if (has_converged) scales[c].include({made.lowest, made.highest});
    }
    kernels::fill_ghosts(unknowns);
    if (has_converged) return true;
    equations.find_residual(stage, residual);
    last_size = size;
  }
  kernels::copy(guess_, unknowns);
  kernels::fill_ghosts(unknowns);
  return false;
}

}  // namespace kinemesh
