#include "driver/oscillations.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/survey.hpp"
#include "kernels/pde/watch.hpp"
#include "problem/schemes.hpp"

namespace kinemesh {
namespace {

/// A field that is only carried and diffused stays within its start and its walls' values.
kernels::Interval possible_values(const Unknown& unknown, const Problem& problem) {
  const kernels::Interval any{-HUGE_VAL, HUGE_VAL};
  const auto* start = std::get_if<Formula>(&unknown.initial);
  const auto is_own = [&](const std::string& name) { return name == unknown.name || name == "t"; };
  for (const int axis : {0, 1}) {
    for (const Expression& term : unknown.terms.flux(axis).expression.terms()) {
      if (!term.name().empty() && !is_own(term.name())) return any;
    }
  }
  const std::vector<Expression> parts =
      start != nullptr ? start->expression.terms() : std::vector<Expression>();
  if (start == nullptr || std::any_of(parts.begin(), parts.end(), is_field) ||
      unknown.noisy_initial || !problem.time || problem.beyond_basic ||
      unknown.terms.has(Role::source) || problem.grid ||
      problem.domain.symmetry != SymmetryKind::slab)
    return any;
  Region region{problem.domain, problem.time->start, problem.time->start};
  auto [lowest, highest] = bounds_of(start->expression, region);
  region.end = problem.time->outputs.back();
  for (int side = 0; side < 2 * problem.domain.dimensions(); ++side) {
    const BoundaryCondition& wall = unknown.boundary.at(side);
    if (wall.kind == WallCondition::value) {
      const auto values = bounds_of(wall.data.expression, region);
      lowest = std::min(lowest, values[0]);
      highest = std::max(highest, values[1]);
    } else if (wall.kind == WallCondition::flux || wall.data.expression.constant() != 0.0) {
      return any;
    }
  }
  return {lowest, highest};
}

}  // namespace

Oscillations::Oscillations(RunContext& run) : run_(run) {
  const std::vector<Unknown>& unknowns = run.problem.unknowns;
  for (std::size_t c = 0; c < unknowns.size(); ++c) {
    const Unknown& unknown = unknowns[c];
    const bool flows = !unknown.terms.flux(0).expression.constant() ||
                       !unknown.terms.flux(1).expression.constant() ||
                       unknown.terms.reads(Role::gradient_flux, unknown.name);
    if (flows && unknown.scheme == Scheme::central)
      suspects_.push_back({static_cast<int>(c), possible_values(unknown, run.problem)});
  }
}

void Oscillations::begin(ConstField state) {
  for (Suspect& suspect : suspects_)
    suspect.first_zigzag =
        kernels::largest_zigzag(state.slice(suspect.component), run_.problem.is_coupled());
}

bool Oscillations::inspect(double time, ConstField state, const std::vector<Scale>& scales) const {
  std::vector<int> fields;
  for (const auto& [c, possible, first_zigzag] : suspects_) {
    // A field that should be zero is all noise, which the other fields' size tells apart.
    const double harmless =
        2 * first_zigzag + 0.01 * scales[c].values.width() + 1e-9 * scales[c].size();
    const double overshoot = std::max(scales[c].values.highest - possible.highest,
                                      possible.lowest - scales[c].values.lowest);
    if (kernels::largest_zigzag(state.slice(c), run_.problem.is_coupled()) > harmless ||
        overshoot > 0.5 * possible.width() + 1e-6 * possible.magnitude())
      fields.push_back(c);
  }
  if (fields.empty()) return false;
  if (run_.problem.accuracy.is_provisional) {
    run_.summary.was_too_sharp = true;
    throw Failure("stalled", "the solution oscillates from node to node; " + remedy(fields));
  }
  run_.warn(
      "the solution oscillates",
      fmt::format(" from node to node{}; {}",
                  run_.problem.time ? fmt::format(" by t = {:.3g}", time) : "", remedy(fields)));
  return true;
}

std::string Oscillations::remedy(const std::vector<int>& fields) const {
  const Problem& problem = run_.problem;
  std::vector<std::string> tables;
  bool suits_upwind = false;
  for (const int c : fields) {
    tables.push_back("[fields." + problem.unknowns[c].name + "]");
    suits_upwind = suits_upwind || !is_resolvable(problem.unknowns[c], problem);
  }
  if (suits_upwind && (!problem.is_coupled() || problem.domain.dimensions() == 1)) {
    return fmt::format("for shocks and fronts thinner than a cell, set scheme = \"upwind\" in {}",
                       fmt::join(tables, ", "));
  }
  return fmt::format("a front is too thin for the mesh; try {}more diffusion in {}",
                     suits_upwind ? "" : "more domain.nodes, or ", fmt::join(tables, ", "));
}

void Oscillations::keep(Checkpoint& checkpoint) {
  // Format 1 has room for two findings, which are now kept among the notes.
  bool oscillates = false;
  std::optional<double> onset;
  for (Suspect& suspect : suspects_) checkpoint.keep(suspect.first_zigzag, oscillates);
  checkpoint.keep(onset);
}

}  // namespace kinemesh
