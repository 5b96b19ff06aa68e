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

struct BoundaryCondition {
  WallCondition kind = WallCondition::gradient;
  Formula data;              ///< of x, y, t; in 1D, a gradient or a flux also of the fields
  PointFunction compiled{};  ///< if set, in place of that
};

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

  bool sets_own_diffusion() const { return terms.reads(Role::diffusion, name); }
};

/// Visits the formulas of an unknown's equation and of its walls.
template <class SomeUnknown, class Visit>
void for_each_term(SomeUnknown& unknown, const Visit& visit) {
  for (auto& term : unknown.terms) visit(term.formula);
  for (auto& wall : unknown.boundary) visit(wall.data);
}

/// The formulas of the values that the unknowns take on one side of the domain, or on any.
inline std::vector<Expression> wall_values_of(const std::vector<Unknown>& unknowns,
                                              std::optional<int> only_side = {}) {
  std::vector<Expression> values;
  for (const Unknown& unknown : unknowns) {
    for (int side = 0; side < side_count; ++side) {
      const BoundaryCondition& wall = unknown.boundary.at(side);
      if (wall.kind == WallCondition::value && side == only_side.value_or(side))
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
