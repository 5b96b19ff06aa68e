#include "problem/accuracy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/program.hpp"
#include "formula/sharp.hpp"
#include "grid/difference_formulas.hpp"
#include "problem/problem.hpp"

namespace kinemesh {
namespace {

/// Whether a term has a kink or a jump in anything but time.
bool is_broken(const Expression& term) {
  const std::set<std::string> variables = term.variables();
  return std::any_of(variables.begin(), variables.end(), [&](const std::string& variable) {
    return variable != "t" && may_kink(term, variable);
  });
}

/// A periodic coordinate is brought back into the domain by its floor, which is no jump.
Expression unwrapped(const Expression& formula, const Domain& domain) {
  return formula.rewritten([&](const Expression& term) -> std::optional<Expression> {
    for (const int axis : {0, 1}) {
      if (domain.nodes.periodic(axis) && term.is_same_as(laps_along(axis, domain))) return 0;
    }
    return std::nullopt;
  });
}

bool reads_samples(const Expression& term, const Problem& problem) {
  return std::any_of(problem.givens.begin(), problem.givens.end(), [&](const Given& given) {
    if (!std::holds_alternative<SharedSamples>(given.values)) return false;
    const std::vector<std::string> slopes = derivative_names(given.name);
    return term.depends_on(given.name) ||
           std::any_of(slopes.begin(), slopes.end(),
                       [&](const std::string& name) { return term.depends_on(name); });
  });
}

/// Written out, with the given fields' derivatives too.
std::map<std::string, Expression> known_fields_of(const Problem& problem) {
  std::map<std::string, Expression> known = definitions_of(problem.givens);
  for (const auto& [name, formula] : definitions_of(problem.givens)) {
    for (const std::string& derivative : derivative_names(name)) known[derivative] = formula;
  }
  return known;
}

/// Whether its diffusion vanishes with it somewhere at the start, as in a porous medium.
bool has_free_boundary(const Unknown& unknown, const Problem& problem) {
  if (unknown.is_degenerate()) return true;
  if (!unknown.may_fade()) return false;
  const Expression diffusion = unknown.terms.diffusion(0)
                                   .expression.with(definitions_of(problem.givens))
                                   .with(definitions_of(problem.fields_at_start()));
  const std::vector<Expression> parts = diffusion.terms();
  if (std::any_of(parts.begin(), parts.end(), is_field)) return true;
  Region start = problem.region();
  start.end = start.start;
  const auto [lowest, highest] = bounds_of(diffusion, start);
  return !(lowest > 1e-6 * highest);
}

std::optional<std::string> roughness_of(const Unknown& unknown, const Problem& problem) {
  if (unknown.scheme == Scheme::upwind || has_free_boundary(unknown, problem))
    return unknown.origin;
  Region region = problem.region();
  // A tolerance adds nodes until a narrow feature is smooth among them.
  if (problem.accuracy.tolerance) region.most_patches = 256;
  const std::map<std::string, Expression> known = known_fields_of(problem);
  for (const Term& term : unknown.terms) {
    const Expression written = unwrapped(term.formula.expression.with(known), problem.domain);
    if (is_broken(written) || reads_samples(written, problem) || is_rough(written, region))
      return term.formula.origin;
  }
  const auto jumps = [&](const Expression& data) { return jumps_in_space(data, problem.domain); };
  for (const BoundaryCondition& wall : unknown.boundary) {
    if (problem.domain.dimensions() > 1 && jumps(wall.data.expression)) return wall.data.origin;
    // Its layer begins thinner than any cell. With a tolerance, the attempts see to that.
    if (!problem.accuracy.tolerance && may_jump(wall.data.expression, "t")) return wall.data.origin;
  }
  if (!problem.time || unknown.is_algebraic) return std::nullopt;
  if (const auto* start = std::get_if<Formula>(&unknown.initial)) {
    if (jumps(start->expression) || reads_samples(start->expression, problem)) return start->origin;
  }
  if (std::holds_alternative<SharedSamples>(unknown.initial)) return unknown.origin;
  return std::nullopt;
}

/// The largest third difference along a grid's lines, over the first differences that it spans.
double waviness_of(const Grid& grid) {
  const Extent nodes = grid.extent;
  double largest = 0;
  for (const int axis : {0, 1}) {
    const std::size_t stride = axis == 0 ? 1 : nodes.nx();
    for (std::size_t n = 0; n < nodes.count(); ++n) {
      if (static_cast<int>(n / stride % nodes[axis]) + 3 >= nodes[axis]) continue;
      const auto edge = [&](std::size_t k) {
        const double* x = &grid.coordinates[n + k * stride];
        return Vector{x[stride] - x[0], x[nodes.count() + stride] - x[nodes.count()]};
      };
      const Vector third = edge(0) + edge(2) - 2 * edge(1);
      largest = std::max(largest, std::sqrt(dot(third, third) / dot(edge(1), edge(1))));
    }
  }
  return largest;
}

}  // namespace

bool jumps_in_space(const Expression& data, const Domain& domain) {
  const Expression plain = unwrapped(data, domain);
  return may_jump(plain, "x") || may_jump(plain, "y");
}

int fewest_nodes_of(const Problem& problem) {
  const Extent nodes = problem.domain.nodes;
  return nodes.dimensions() == 1 ? nodes.nx() : std::min(nodes.nx(), nodes.ny());
}

OrderLimit order_limit_of(const Problem& problem) {
  const MethodInfo& method = problem.method();
  const int dimensions = problem.domain.dimensions();
  if (!method.solves_any_form())
    return {2, fmt::format(R"(the method "{}" in {}D has only order 2)", method.name, dimensions)};
  for (const Unknown& unknown : problem.unknowns) {
    if (unknown.scheme == Scheme::upwind)
      return {2, fmt::format("the upwind scheme of {} has only order 2", unknown.name)};
  }
  const int fewest = fewest_nodes_of(problem);
  for (const int order : {4, 6}) {
    if (fewest >= fewest_nodes_for(order)) continue;
    return {order - 2, fmt::format("order {} needs at least {} nodes each way, not {}", order,
                                   fewest_nodes_for(order), fewest)};
  }
  if (dimensions > 1 && problem.has_moving_walls())
    return {4, "in 2D, order 6 needs walls that rest"};
  return {6};
}

std::optional<std::string> roughness_of(const Problem& problem) {
  for (const Unknown& unknown : problem.unknowns) {
    if (auto origin = roughness_of(unknown, problem)) return origin;
  }
  return std::nullopt;
}

bool has_smooth_mesh(const Problem& problem) {
  const std::vector<bool>& pins = problem.mover.pins;
  if (problem.method().is(MethodInfo::noisy) || std::count(pins.begin(), pins.end(), true) > 0)
    return false;
  return !problem.grid || (problem.grid->cut == 0 && waviness_of(*problem.grid) < 0.25);
}

Failure uneven_mesh(const Problem& problem, double time) {
  return {
      "stalled",
      fmt::format(
          "{}neighbouring cells differ too much for accuracy.order = {}; try a lower "
          "order, more domain.nodes, or {}",
          problem.time ? fmt::format("at t = {:.6g} ", time) : "", problem.accuracy.order,
          problem.method().has_key("sigma") ? "a larger mesh.sigma" : "more monitor.smoothing")};
}

}  // namespace kinemesh
