#include "problem/schemes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/program.hpp"
#include "problem/defaults.hpp"
#include "problem/waves.hpp"

namespace kinemesh {
namespace {

/// Whether only its flux carries it: no derivative of an unknown is in any of its terms.
bool is_carried(const Unknown& unknown, const Problem& problem) {
  bool flows = false;
  for (const Unknown& other : problem.unknowns) {
    flows = flows || unknown.terms.reads(Role::flux, other.name);
    for (const std::string& derivative : derivative_names(other.name)) {
      for (const Term& term : unknown.terms) {
        if (term.formula.expression.depends_on(derivative)) return false;
      }
    }
  }
  return flows && !unknown.terms.has(Role::gradient_flux);
}

/// With the other fields' formulas in their places.
std::optional<Expression> written_start(const Unknown& unknown, const Problem& problem) {
  const auto* start = std::get_if<Formula>(&unknown.initial);
  if (start == nullptr) return std::nullopt;
  return start->expression.with(definitions_of(problem.fields_at_start()));
}

bool starts_with_jump(const Unknown& unknown, const Problem& problem) {
  const std::optional<Expression> start = written_start(unknown, problem);
  return start && jumps_in_space(*start, problem.domain);
}

bool starts_dry(const Unknown& depth, const Problem& problem) {
  const auto range = range_at_start(depth, problem);
  return range && range->lowest <= 1e-6 * range->highest;
}

}  // namespace

std::optional<kernels::Interval> range_at_start(const Unknown& unknown, const Problem& problem) {
  const std::optional<Expression> start = written_start(unknown, problem);
  if (!start) return std::nullopt;
  const std::vector<Expression> parts = start->terms();
  if (std::any_of(parts.begin(), parts.end(), is_field)) return std::nullopt;
  Region region = problem.region();
  region.end = region.start;
  const auto [lowest, highest] = bounds_of(*start, region);
  return kernels::Interval{lowest, highest};
}

std::optional<std::string> objection_to_upwind(const Unknown& unknown, const Problem& problem) {
  if (!problem.time) {
    return "upwind needs [time]; run to a late time.end, or give a little diffusion, whose layers "
           "the nodes then resolve";
  }
  if (problem.domain.symmetry == SymmetryKind::sphere)
    return R"(upwind lacks the symmetry "sphere"; in a slab, let the field times x^2 be the unknown)";
  if (problem.domain.dimensions() == 1 && problem.has_moving_walls())
    return "in 1D, upwind needs walls that rest";
  if (unknown.is_algebraic || unknown.terms.has(Role::storage) ||
      !unknown.terms.sum(Role::capacity).expression.constant()) {
    return "upwind needs a constant capacity above 0; let the conserved quantity be the unknown, "
           "and [define] the field from it";
  }
  for (const std::string& slope : gradient_names(unknown.name)) {
    if (unknown.terms.reads(Role::flux, slope))
      return fmt::format("an upwind flux cannot read {}; make that part a diffusion", slope);
  }
  return std::nullopt;
}

bool is_resolvable(const Unknown& unknown, const Problem& problem) {
  if (!problem.time) return true;
  const Domain& domain = problem.domain;
  const double diffusion = unknown.terms.diffusion(0).expression.constant().value_or(HUGE_VAL);
  const double speed = domain.width(0) / problem.time->span();
  // By which the cells at a front can become smaller, as they move or as the user adds nodes.
  const double refinement =
      domain.dimensions() == 1 && !problem.method().is(MethodInfo::still) ? 1e6 : 100;
  return speed * domain.width(0) / domain.nodes.nx() < refinement * diffusion;
}

std::vector<std::string> choose_schemes(const std::vector<StatedWalls>& walls, Problem& problem) {
  std::vector<Unknown>& unknowns = problem.unknowns;
  const auto is_candidate = [&](int c) {
    const Unknown& unknown = unknowns[c];
    return unknown.scheme_is_open && is_carried(unknown, problem) &&
           !objection_to_upwind(unknown, problem);
  };
  const auto is_thin = [&](int c) { return !is_resolvable(unknowns[c], problem); };
  const auto jumps = [&](int c) {
    return starts_with_jump(unknowns[c], problem) || has_rough_wall(unknowns[c], walls[c], problem);
  };
  std::vector<std::string> doubtful;
  for (const std::vector<int>& members : linked_by_fluxes(unknowns)) {
    if (!std::all_of(members.begin(), members.end(), is_candidate) ||
        !std::all_of(members.begin(), members.end(), is_thin))
      continue;
    const WaveSystem system = wave_system_of(members, unknowns, problem.givens);
    const bool is_needed = std::any_of(members.begin(), members.end(), jumps) || system.bed ||
                           (system.depth && starts_dry(unknowns[*system.depth], problem));
    for (const int c : members) {
      if (is_needed) {
        unknowns[c].scheme = Scheme::upwind;
      } else {
        doubtful.push_back(unknowns[c].name);
      }
    }
  }
  return doubtful;
}

}  // namespace kinemesh
