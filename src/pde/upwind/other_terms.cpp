#include "pde/upwind/other_terms.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/core/algebra.hpp"
#include "kernels/formula/instruction.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

/// A source may oscillate or grow, which takes shorter steps than decay alone would.
constexpr double steps_per_response = 4;

/// A row sum of the sources' Jacobian, with each pair of entries balanced to free it of units.
Expression response_of(const Unknown& unknown, const std::vector<Unknown>& unknowns) {
  Expression sum;
  for (const Unknown& other : unknowns) {
    const Expression loop = unknown.terms.source().expression.derivative(other.name) *
                            other.terms.source().expression.derivative(unknown.name);
    sum = sum + Expression::apply(Operation::sqrt, {Expression::apply(Operation::abs, {loop})});
  }
  return sum;
}

std::vector<Expression> outputs_of(const std::vector<Unknown>& unknowns) {
  std::vector<Expression> outputs;
  for (const Unknown& unknown : unknowns) {
    for (int term = 0; term < kernels::term_components; ++term)
      outputs.push_back(term_of(unknown, term).expression);
  }
  for (const Unknown& unknown : unknowns) outputs.push_back(response_of(unknown, unknowns));
  return outputs;
}

/// Central first differences damp nothing, so explicit steps of any length would amplify them.
bool has_central_differences(const std::vector<Unknown>& unknowns) {
  for (const Unknown& unknown : unknowns) {
    if (unknown.scheme == Scheme::central) return true;
    for (const Unknown& other : unknowns) {
      for (const std::string& gradient : gradient_names(other.name)) {
        if (unknown.terms.source().expression.depends_on(gradient)) return true;
      }
    }
  }
  return false;
}

}  // namespace

bool OtherTerms::exist_in(const std::vector<Unknown>& unknowns) {
  for (const Unknown& unknown : unknowns) {
    if (unknown.scheme == Scheme::central || unknown.terms.has(Role::diffusion) ||
        unknown.terms.has(Role::source))
      return true;
    for (const BoundaryCondition& wall : unknown.boundary) {
      if (wall.kind == WallCondition::flux && wall.data.expression.constant() != 0.0) return true;
    }
  }
  return false;
}

OtherTerms::OtherTerms(const PdeSystem& system)
    : has_central_differences_(has_central_differences(system.unknowns)),
      evaluator_(outputs_of(system.unknowns), system.field_names, system.nodes),
      values_("other_terms::values", system.nodes,
              (kernels::term_components + 1) * static_cast<int>(system.unknowns.size())) {
  for (const Unknown& unknown : system.unknowns) schemes_.push_back(unknown.scheme);
}

double OtherTerms::rates(const State& state, const MovingVolumes& volumes, const WallData& walls,
                         ConstField start, Field result) {
  evaluator_.evaluate(state, values_);
  kernels::join_seams(values_);
  const int count = result.components();
  double diffusion = 0;
  for (int c = 0; c < count; ++c) {
    const kernels::StageGeometry geometry = volumes.geometry(c);
    const ConstField terms = values_.slice(kernels::term_components * c, kernels::term_components);
    const kernels::StageEquation equation{
        state.fields.slice(c), start.slice(c), {}, terms, 1, 1, schemes_[c] == Scheme::central};
    kernels::stage_rate(geometry, equation, result.slice(c));
    kernels::add_wall_rate(state.mesh, terms, walls.of(c), result.slice(c));
    diffusion = std::max(diffusion, kernels::diffusion_rate(geometry, terms));
  }
  // The step fails at once, while the state still shows which term is to blame.
  if (!std::isfinite(kernels::bounds(result).width())) return NAN;
  const double response =
      kernels::bounds(values_.slice(kernels::term_components * count, count)).highest;
  if (has_central_differences_ || std::isnan(response))
    return std::numeric_limits<double>::infinity();
  return diffusion / 2 + steps_per_response * response;  // a stage is half a step
}

}  // namespace kinemesh
