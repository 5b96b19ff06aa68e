// A PDE and its fields, as data.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "formula/formula.hpp"
#include "grid/domain.hpp"
#include "grid/shared_samples.hpp"
#include "kinemesh/wall_condition.hpp"
#include "problem/terms.hpp"

namespace kinemesh {

/// Compiled code that writes one value for each point, on the device. The coupled methods take
/// none.
using PointFunction = std::function<void(double time, ConstField points, Field result)>;

/// A field that is known everywhere: a formula of x, y, t, samples, or a function.
using FieldValues = std::variant<Formula, SharedSamples, PointFunction>;

/// What closes an equation on a wall: a value, a gradient, a flux or nothing.
struct BoundaryCondition {
  WallCondition kind = WallCondition::gradient;
  Formula data;              ///< of x, y, t and the fields
  PointFunction compiled{};  ///< if set, in place of that
  /// The unknown whose value it is, if that is another. See problem/wall_rows.hpp.
  std::optional<int> lender{};
  bool reads_fields = false;

  /// Whether it gives the equation's own field a value that is known beforehand.
  bool sets_value() const { return kind == WallCondition::value && !lender && !reads_fields; }
};

/// The variables by which a formula on a wall reads the outward normal.
inline const std::array<std::string, 2> normal_names{"normal x", "normal y"};

/// How a field's flux is differenced.
enum class Scheme { central, upwind };

/// A field that obeys an equation.
struct Unknown {
  std::string name;
  Terms terms;
  FieldValues initial;
  std::optional<Formula> exact;  ///< of x, y, t
  std::array<BoundaryCondition, side_count> boundary;
  Scheme scheme = Scheme::central;
  /// The field's outward derivative on each wall, where a condition gives it.
  std::array<std::optional<BoundaryCondition>, side_count> wall_slopes{};
  std::optional<Formula> noisy_initial{};  ///< if `initial` stands for a start with random()
  std::string origin{};                    ///< heads a message about it
  bool scheme_is_open = false;             ///< for the program to choose
  bool is_algebraic = false;               ///< its capacity is zero everywhere
  /// The hidden functions of it whose gradients drive its flux. Where they are flat, as a
  /// temperature is while a body melts, nothing diffuses.
  std::vector<int> potentials{};
  bool is_hidden = false;  ///< it was added for the schemes, and is not saved
  /// What fixes the constant that its equation may leave open.
  enum class Level { equation, zero_mean, mean_of_guess } level = Level::equation;

  /// The formula of a hidden field.
  Expression definition() const { return terms.source().expression.with({{name, 0}}); }
  /// Whether its equation spreads it, in whichever term.
  bool diffuses() const {
    return terms.has(Role::diffusion) || terms.reads(Role::gradient_flux, name + "_x") ||
           terms.reads(Role::source, name + "_xx");
  }
  /// Whether the start takes the wall's value at once. An algebraic field is solved for instead.
  bool is_set_on(int side) const { return boundary.at(side).sets_value() && !is_algebraic; }
  bool is_degenerate() const { return !potentials.empty(); }
  bool floats() const { return level != Level::equation; }
  /// Whether the left side of its equation is u_t, so that the other terms are rates.
  bool has_plain_rate() const {
    return !is_algebraic && !terms.has(Role::capacity) && !terms.has(Role::storage);
  }
  /// Whether its diffusion may vanish with it, so that nothing damps what moving nodes stir up.
  bool may_fade() const { return terms.reads(Role::diffusion, name) && has_plain_rate(); }
};

/// Visits the formulas of an unknown's equation and of its walls.
template <class SomeUnknown, class Visit>
void for_each_term(SomeUnknown& unknown, const Visit& visit) {
  for (auto& term : unknown.terms) visit(term.formula);
  for (auto& wall : unknown.boundary) visit(wall.data);
  for (auto& slope : unknown.wall_slopes) {
    if (slope) visit(slope->data);
  }
}

/// The formulas of the values that the unknowns take on one side of the domain, or on any.
inline std::vector<Expression> wall_values_of(const std::vector<Unknown>& unknowns,
                                              std::optional<int> only_side = {}) {
  std::vector<Expression> values;
  for (const Unknown& unknown : unknowns) {
    for (int side = 0; side < side_count; ++side) {
      const BoundaryCondition& wall = unknown.boundary.at(side);
      if (wall.sets_value() && side == only_side.value_or(side))
        values.push_back(wall.data.expression);
    }
  }
  return values;
}

struct Given {
  std::string name;
  FieldValues values;
  bool is_conserved = false;  ///< whether samples keep their integral in the outputs
  bool is_material = false;   ///< see problem/materials.hpp
  bool is_hidden = false;
};

struct Definition {
  std::string name;
  Formula formula;
};

/// The formulas of those that have one, by name.
inline std::map<std::string, Expression> definitions_of(const std::vector<Given>& givens) {
  std::map<std::string, Expression> definitions;
  for (const Given& given : givens) {
    if (const auto* formula = std::get_if<Formula>(&given.values))
      definitions.emplace(given.name, formula->expression);
  }
  return definitions;
}

}  // namespace kinemesh
