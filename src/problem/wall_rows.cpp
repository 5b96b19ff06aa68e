#include "problem/wall_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/program.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

/// The formula of a hidden field that is a function of other fields' values alone.
std::optional<Expression> pointwise_formula(const Unknown& unknown, const Uses& uses) {
  if (!unknown.is_hidden || uses.order_of(unknown.terms.source().expression) > 0)
    return std::nullopt;
  return unknown.definition();
}

/// For each equation, the fields whose second derivatives across a wall it holds.
Graph second_derivatives(const Problem& problem, int side) {
  const Uses uses(problem.unknowns);
  const auto crosses = [&](int axis) { return problem.grid || axis == side / 2; };
  Graph graph(problem.unknowns.size());
  for (int c = 0; c < static_cast<int>(graph.size()); ++c) {
    const auto link = [&](int field) {
      const std::optional<Expression> formula = pointwise_formula(problem.unknowns[field], uses);
      if (!formula) return void(graph[c].insert(field));
      for (const Use& ingredient : uses.in(*formula)) graph[c].insert(ingredient.unknown);
    };
    for (const auto& [role, axis, formula] : problem.unknowns[c].terms) {
      if (role == Role::diffusion && crosses(axis) && formula.expression.constant() != 0.0) link(c);
      const bool is_flux = (role == Role::flux || role == Role::gradient_flux) && crosses(axis);
      for (const auto& [field, order, part] : uses.in(formula.expression)) {
        if (order == 1 ? is_flux && crosses(part)
                       : order == 2 && (problem.grid || part == side / 2 * 2))
          link(field);
      }
    }
  }
  return graph;
}

bool is_zero(const BoundaryCondition& condition) {
  return condition.data.expression.constant() == 0.0 && !condition.compiled;
}

/// One attempt to close all equations on one wall.
class Closing {
 public:
  Closing(const Problem& problem, int side, std::vector<StatedWall> stated)
      : problem_(problem),
        side_(side),
        stated_(std::move(stated)),
        field_of_(match_rows(second_derivatives(problem, side))),
        rows_(stated_.size()),
        slopes_(stated_.size()),
        is_served_(served_rows()) {}

  /// Returns the fault, if there is one. A default gradient has its turn before the values or
  /// after.
  std::optional<std::string> attempt(bool defaults_first) {
    for (int c = 0; c < count(); ++c) rows_[c] = stated_[c].flux;
    close_by_gradients(defaults_first);
    if (auto fault = place_values()) return fault;
    close_by_gradients(true);
    for (int c = 0; c < count(); ++c) {
      if (auto fault = close_last(c)) return fault;
    }
    for (int c = 0; c < count(); ++c) {
      if (auto fault = check_gradient(c)) return fault;
    }
    return std::nullopt;
  }

  void write(std::vector<Unknown>& unknowns) const {
    for (int c = 0; c < count(); ++c) {
      const BoundaryCondition open{WallCondition::none, {0, unknowns[c].origin}};
      const bool is_kept = rows_[c] && rows_[c]->kind != WallCondition::gradient;
      unknowns[c].boundary.at(side_) = is_kept ? *rows_[c] : stated_[c].gradient.value_or(open);
      unknowns[c].wall_slopes.at(side_) = slopes_[c];
    }
  }

 private:
  int count() const { return static_cast<int>(stated_.size()); }
  bool is_open(int row) const { return field_of_[row] >= 0 && !rows_[row]; }

  int reader_of(int field) const {
    return static_cast<int>(std::find(field_of_.begin(), field_of_.end(), field) -
                            field_of_.begin());
  }

  /// In u_t = v, v_t = u_xx, the value of u is all that the equation of v needs. So it is for the
  /// last of any chain of second derivatives that begins at a field whose own equation has none.
  std::vector<bool> served_rows() const {
    std::vector<bool> served(count());
    for (int first = 0; first < count(); ++first) {
      if (field_of_[first] >= 0 || !stated_[first].value) continue;
      int last = first;
      while (reader_of(last) < count()) last = reader_of(last);
      served[last] = true;
    }
    return served;
  }

  std::string fault(int field, const char* amount, const std::string& cause) const {
    const Unknown& unknown = problem_.unknowns[field];
    return fmt::format("{}: too {} conditions for {} on the {} wall: {}", unknown.origin, amount,
                       unknown.name, wall_name(problem_, side_), cause);
  }
  std::string surplus(int field) const {
    return fault(field, "many",
                 R"(give either value or gradient or flux; a field takes two only where one that )"
                 R"(is coupled to it takes boundary = "none")");
  }

  void close_by_gradients(bool with_defaults) {
    for (int row = 0; row < count(); ++row) {
      if (!is_open(row)) continue;
      const StatedWall& wall = stated_[field_of_[row]];
      if (wall.gradient && ((with_defaults && !is_served_[row]) || !wall.is_default))
        rows_[row] = slopes_[field_of_[row]] = wall.gradient;
    }
  }

  std::optional<std::string> place_values() {
    std::vector<int> spare;
    for (int c = 0; c < count(); ++c) {
      if (!stated_[c].value) continue;
      if (rows_[c]) {
        spare.push_back(c);
      } else {
        rows_[c] = stated_[c].value;
      }
    }
    for (const int c : spare) {
      int row = 0;
      while (row < count() && !(is_open(row) && !stated_[field_of_[row]].gradient)) ++row;
      if (row == count() && stated_[c].is_default) continue;
      if (row == count()) return surplus(c);
      rows_[row] = stated_[c].value;
      rows_[row]->lender = c;
    }
    return std::nullopt;
  }

  /// Where a field has no diffusion of its own, its gradient 0 stands for that of the other.
  std::optional<std::string> close_last(int row) {
    if (!is_open(row) || is_served_[row]) return std::nullopt;
    const int field = field_of_[row];
    if (stated_[row].gradient && is_zero(*stated_[row].gradient) && !slopes_[row]) {
      rows_[row] = slopes_[field] = stated_[row].gradient;
      return std::nullopt;
    }
    const std::string& name = problem_.unknowns[row].name;
    return fault(problem_.unknowns[field].is_hidden ? row : field, "few",
                 fmt::format("the equation of {} holds a second derivative of {}, and needs a "
                             "value, a gradient or a flux there, or a second condition on a field "
                             "that is coupled to it",
                             name, problem_.unknowns[field].name));
  }

  /// A stated gradient that has closed no equation.
  std::optional<std::string> check_gradient(int c) {
    const StatedWall& wall = stated_[c];
    if (!wall.gradient || wall.is_default || slopes_[c]) return std::nullopt;
    if (wall.value || wall.flux) return surplus(c);
    const bool is_paired = reader_of(c) < count();
    if (!is_zero(*wall.gradient) && (is_paired || field_of_[c] >= 0))
      return fault(c, "many", "the other conditions leave its gradient no effect");
    return std::nullopt;
  }

  const Problem& problem_;
  int side_;
  std::vector<StatedWall> stated_;
  std::vector<int> field_of_;  ///< whose second derivative makes each equation need a condition
  std::vector<std::optional<BoundaryCondition>> rows_;
  std::vector<std::optional<BoundaryCondition>> slopes_;
  std::vector<bool> is_served_;
};

/// By the chain rule, if those of all its unknown ingredients are given.
std::optional<BoundaryCondition> slope_of_hidden(const Unknown& hidden, const Problem& problem,
                                                 int side) {
  const std::optional<Expression> formula = pointwise_formula(hidden, Uses(problem.unknowns));
  if (!formula) return std::nullopt;
  Expression slope;
  for (const Unknown& other : problem.unknowns) {
    if (!formula->depends_on(other.name)) continue;
    const std::optional<BoundaryCondition>& known = other.wall_slopes.at(side);
    if (!known) return std::nullopt;
    slope = slope + formula->derivative(other.name) * known->data.expression;
  }
  for (int axis = 0; axis < problem.domain.dimensions(); ++axis) {
    Expression along = formula->derivative(axis == 0 ? "x" : "y");
    for (const Given& given : problem.givens) {
      along = along + formula->derivative(given.name) *
                          Expression::variable(gradient_names(given.name).at(axis));
    }
    slope = slope + Expression::variable(normal_names.at(axis)) * along;
  }
  return BoundaryCondition{WallCondition::gradient, {slope, hidden.origin}, {}, {}, true};
}

}  // namespace

const char* wall_name(const Problem& problem, int side) {
  constexpr const char* names[side_count] = {"left", "right", "bottom", "top"};
  return names[problem.grid ? problem.grid->orientation.given_side(side) : side];
}

Failure walls_meet(const Problem& problem, int side, double time) {
  const int moving = problem.wall_speeds.at(side) ? side : side ^ 1;
  return {
      "stalled",
      fmt::format("{}: at t = {:.6g} the {} wall is about to cross the {} wall, which leaves "
                  "no domain for {}; try an earlier time.end, or a time.stop",
                  problem.wall_speeds.at(moving).value().origin, time, wall_name(problem, moving),
                  wall_name(problem, moving ^ 1), problem.unknowns.front().name)};
}

Failure wall_meets_axis(const Problem& problem, int side, double time) {
  return {"stalled",
          fmt::format("{}: at t = {:.6g} the {} wall crosses the centre, x = 0; try an "
                      "earlier time.end, or a time.stop",
                      problem.wall_speeds.at(side).value().origin, time, wall_name(problem, side))};
}

void close_equations(std::vector<StatedWalls> stated, Problem& problem) {
  stated.resize(problem.unknowns.size());
  for (int side = 0; side < std::min(side_count, 2 * problem.domain.dimensions()); ++side) {
    if (problem.domain.nodes.periodic(side / 2)) continue;
    std::vector<StatedWall> here;
    here.reserve(stated.size());
    for (const StatedWalls& walls : stated) here.push_back(walls.at(side));

    Closing first(problem, side, here);
    Closing second = first;
    const std::optional<std::string> fault = first.attempt(true);
    if (fault && second.attempt(false)) throw InputError(*fault);
    (fault ? second : first).write(problem.unknowns);
    for (Unknown& unknown : problem.unknowns) {
      if (unknown.is_hidden && !unknown.wall_slopes.at(side))
        unknown.wall_slopes.at(side) = slope_of_hidden(unknown, problem, side);
    }
  }
}

}  // namespace kinemesh
