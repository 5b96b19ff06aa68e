#include "problem/equations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/program.hpp"
#include "formula/sharp.hpp"
#include "formula/survey.hpp"
#include "kinemesh/error.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

bool reads_gradients(const Terms& terms, Role role, const std::vector<std::string>& fields) {
  return std::any_of(terms.begin(), terms.end(), [&](const Term& term) {
    const Expression& expression = term.formula.expression;
    return term.role == role && !without_gradients(expression, fields).is_same_as(expression);
  });
}

void move_to_faces(Role role, Unknown& unknown) {
  for (const int axis : {0, 1}) {
    Formula term = unknown.terms.sum(role, axis);
    if (role == Role::diffusion)
      term.expression = -term.expression * Expression::variable(gradient_names(unknown.name)[axis]);
    unknown.terms.add(Role::gradient_flux, axis, term);
    unknown.terms.replace(role, axis, 0);
  }
}

/// At the nodes, a gradient in a flux would reach two nodes further, and miss every zigzag.
void sort_terms(Unknown& unknown, const std::vector<std::string>& fields) {
  if (reads_gradients(unknown.terms, Role::diffusion, fields))
    move_to_faces(Role::diffusion, unknown);
  if (unknown.scheme == Scheme::central && reads_gradients(unknown.terms, Role::flux, fields))
    move_to_faces(Role::flux, unknown);
}

std::vector<int> potentials_of(const Unknown& unknown, const std::vector<Unknown>& unknowns) {
  std::vector<int> potentials;
  for (int c = 0; c < static_cast<int>(unknowns.size()) && unknown.has_plain_rate(); ++c) {
    const Unknown& other = unknowns[c];
    if (other.is_hidden && unknown.terms.reads(Role::gradient_flux, other.name + "_x") &&
        !other.definition().derivative(unknown.name).constant() &&
        Uses(unknowns).order_of(other.definition()) == 0)
      potentials.push_back(c);
  }
  return potentials;
}

void divide_by_constant_capacity(Unknown& unknown) {
  const std::optional<double> capacity = unknown.terms.sum(Role::capacity).expression.constant();
  if (!capacity || *capacity == 0) return;
  unknown.terms.remove(Role::capacity);
  for (Term& term : unknown.terms) term.formula.expression = term.formula.expression / *capacity;
  for (BoundaryCondition& wall : unknown.boundary) {
    if (wall.kind == WallCondition::flux) wall.data.expression = wall.data.expression / *capacity;
  }
}

/// At the nodes a diffusion knows only the slope across a wall, and only if that is prescribed.
bool needs_gradient_on_walls(const Unknown& unknown, const Problem& problem) {
  const Expression along_x = unknown.terms.diffusion(0).expression;
  const Expression along_y = unknown.terms.diffusion(1).expression;
  const bool is_skew = (problem.grid || problem.has_moving_walls()) &&
                       problem.domain.dimensions() > 1 && !along_x.is_same_as(along_y);
  for (int side = 0; side < 2 * problem.domain.dimensions(); ++side) {
    if (problem.domain.nodes.periodic(side / 2)) continue;
    const WallCondition kind = unknown.boundary.at(side).kind;
    if (kind == WallCondition::none || (kind == WallCondition::gradient && is_skew))
      return unknown.terms.has(Role::diffusion);
  }
  return false;
}

std::optional<std::string> beyond_basic(const Unknown& unknown, const Problem& problem) {
  const std::vector<std::string> fields = problem.field_names();
  if (unknown.is_algebraic) return unknown.origin;
  for (const auto& [role, axis, formula] : unknown.terms) {
    if (role > Role::source && formula.expression.constant() != 0.0) return formula.origin;
    for (const std::string& name : formula.expression.variables()) {
      const auto names_derivative = [&, role = role](const std::string& field) {
        const auto beyond = role == Role::source ? hessian_names(field) : gradient_names(field);
        return std::count(beyond.begin(), beyond.end(), name) > 0;
      };
      if (std::any_of(fields.begin(), fields.end(), names_derivative)) return formula.origin;
    }
  }
  for (const BoundaryCondition& wall : unknown.boundary) {
    const bool is_robin = problem.domain.dimensions() == 1 && wall.kind != WallCondition::value;
    if (wall.lender || (wall.reads_fields && !is_robin)) return wall.data.origin;
  }
  return std::nullopt;
}

/// For each equation, the unknowns that it varies with.
Graph dependences(const Problem& problem) {
  const Uses uses(problem.unknowns);
  Graph graph(problem.unknowns.size());
  for (int c = 0; c < static_cast<int>(graph.size()); ++c) {
    const Unknown& unknown = problem.unknowns[c];
    if (unknown.terms.has(Role::diffusion)) graph[c].insert(c);
    if (problem.time && !unknown.is_algebraic && !unknown.terms.has(Role::storage))
      graph[c].insert(c);
    for (const auto& [role, axis, formula] : unknown.terms) {
      if (role == Role::capacity || (role == Role::storage && !problem.time)) continue;
      for (const Use& use : uses.varying(formula.expression)) graph[c].insert(use.unknown);
    }
  }
  return graph;
}

void require_determined(const Problem& problem) {
  const std::vector<int> field_of = match_rows(dependences(problem));
  const auto idle = std::find(field_of.begin(), field_of.end(), -1);
  if (idle == field_of.end()) return;
  int field = 0;
  while (std::count(field_of.begin(), field_of.end(), field) > 0) ++field;
  const Unknown& unknown = problem.unknowns[field];
  const Unknown& row = problem.unknowns[idle - field_of.begin()];
  throw InputError(
      fmt::format("{}: nothing determines {}: {}, and {}; for {} = f, write capacity = 0 and "
                  "source = \"f - {}\"",
                  unknown.origin, unknown.name,
                  !problem.time          ? "without [time] its steady state is sought"
                  : unknown.is_algebraic ? "with capacity 0 it is algebraic"
                                         : "its storage does not vary with it",
                  &row == &unknown ? "its equation does not read it"
                                   : fmt::format("the equation of {} does not fix it", row.name),
                  unknown.name, unknown.name));
}

/// Whether a constant that is added to a field would change an equation or its conditions.
bool feels_level(const Problem& problem, int row, int field) {
  const Unknown& equation = problem.unknowns[row];
  const std::string& name = problem.unknowns[field].name;
  bool pushes = false;  // as a pressure does, whose level only a prescribed flux can feel
  for (const auto& [role, axis, formula] : equation.terms) {
    const std::optional<double> slope = formula.expression.derivative(name).constant();
    if (slope == 0.0 || role == Role::capacity) continue;
    if (!slope || (role != Role::flux && role != Role::gradient_flux)) return true;
    if (problem.domain.symmetry != SymmetryKind::slab && axis == 0) return true;
    pushes = true;
  }
  for (int side = 0; side < 2 * problem.domain.dimensions(); ++side) {
    if (problem.domain.nodes.periodic(side / 2)) continue;
    const BoundaryCondition& wall = equation.boundary.at(side);
    if (wall.data.expression.depends_on(name) || (pushes && wall.kind == WallCondition::flux) ||
        (wall.kind == WallCondition::value && wall.lender.value_or(row) == field))
      return true;
  }
  return false;
}

/// A field floats unless its level comes back to its own equation, at once or through others that
/// hold at each instant.
void find_floating(Problem& problem) {
  const auto count = static_cast<int>(problem.unknowns.size());
  const auto is_instant = [&](int c) { return !problem.time || problem.unknowns[c].is_algebraic; };
  Graph instant = dependences(problem);
  const Uses uses(problem.unknowns);
  for (int c = 0; c < count; ++c) {
    for (const BoundaryCondition& wall : problem.unknowns[c].boundary) {
      if (wall.lender) instant[c].insert(*wall.lender);
      for (const Use& use : uses.varying(wall.data.expression)) instant[c].insert(use.unknown);
    }
    // An equation that does not read its own field fixes it through the others.
    const bool is_constraint = instant[c].count(c) == 0;
    if (!is_instant(c) && !is_constraint) instant[c].clear();
  }
  for (int c = 0; c < count; ++c) {
    if (!is_instant(c)) continue;
    std::set<int> rows = reached_from(instant, c);
    rows.insert(c);
    const bool is_constraint = instant[c].count(c) == 0;
    if (std::any_of(rows.begin(), rows.end(), [&](int row) {
          return (is_instant(row) || is_constraint) && feels_level(problem, row, c);
        }))
      continue;
    Unknown& unknown = problem.unknowns[c];
    unknown.level =
        unknown.is_algebraic ? Unknown::Level::zero_mean : Unknown::Level::mean_of_guess;
  }
  for (Unknown& unknown : problem.unknowns) {
    if (!unknown.floats()) continue;
    unknown.is_algebraic = true;
    unknown.terms.remove(Role::capacity);
    unknown.terms.remove(Role::storage);
  }
}

}  // namespace

std::vector<Unknown> held_at_start(std::vector<Unknown> unknowns) {
  for (Unknown& unknown : unknowns) unknown.terms.remove(Role::storage);
  return unknowns;
}

void refuse_backward_diffusion(const Unknown& unknown, int dimensions) {
  const Terms& terms = unknown.terms;
  std::vector<std::string> own = derivative_names(unknown.name);
  own.push_back(unknown.name);
  for (const Term& term : terms) {
    for (const std::string& name : term.formula.expression.variables()) {
      // Another field may stand for a fourth derivative, which tames the second.
      if (!is_place_or_time(name) && std::count(own.begin(), own.end(), name) == 0) return;
    }
  }
  const Expression inertia =
      terms.has(Role::storage) ? terms.sum(Role::storage).expression.derivative(unknown.name) : 1;
  for (int axis = 0; axis < dimensions && !unknown.is_algebraic; ++axis) {
    const Expression flux =
        terms.flux(axis).expression + terms.sum(Role::gradient_flux, axis).expression;
    const Expression diffusion =
        terms.diffusion(axis).expression - flux.derivative(gradient_names(unknown.name)[axis]) +
        terms.source().expression.derivative(unknown.name + (axis == 0 ? "_xx" : "_yy"));
    if ((diffusion * inertia).constant().value_or(0) >= 0) continue;
    throw InputError(fmt::format(
        "{0}: its terms make {1} diffuse backwards in time, which has no stable solution; check "
        "their signs: a diffusion D is the flux -D*{1}_x, or the source D*{1}_xx",
        unknown.origin, unknown.name));
  }
}

std::string advice_on_constraints(const Problem& problem) {
  const Graph graph = dependences(problem);
  for (int c = 0; c < static_cast<int>(graph.size()); ++c) {
    if (graph[c].count(c) > 0) continue;
    return fmt::format(
        ". The equation of {0} does not read {0}, which may then zigzag freely; give a pressure a "
        "little diffusion, and the velocity as its flux",
        problem.unknowns[c].name);
  }
  return "";
}

void prepare_equations(const std::vector<StatedWalls>& walls, Problem& problem) {
  for (Unknown& unknown : problem.unknowns) sort_terms(unknown, problem.field_names());
  require_determined(problem);
  close_equations(walls, problem);
  find_floating(problem);
  for (Unknown& unknown : problem.unknowns) {
    if (needs_gradient_on_walls(unknown, problem)) move_to_faces(Role::diffusion, unknown);
    divide_by_constant_capacity(unknown);
    unknown.potentials = potentials_of(unknown, problem.unknowns);
    if (!problem.beyond_basic) problem.beyond_basic = beyond_basic(unknown, problem);
  }
  for (const std::optional<Formula>& speed : problem.wall_speeds) {
    if (speed && !problem.beyond_basic) problem.beyond_basic = speed->origin;
  }
}

}  // namespace kinemesh
