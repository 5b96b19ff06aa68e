#include "driver/errors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/formula/quadrature.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/geometry/transfer.hpp"

namespace kinemesh {
namespace {

/// Points and weights on [0, 1]: three-point Gauss rules, on more pieces where a plane has few
/// cells. A line takes the midpoint rule on very many, since its cells may hold a whole front.
std::vector<std::pair<double, double>> rule_along_axis(Extent nodes) {
  const bool is_line = nodes.dimensions() == 1;
  const int points = is_line ? 1 : 3;
  const int pieces = is_line ? std::max(16, 8192 / (nodes.nx() - 1))
                             : std::clamp(static_cast<int>(160 / std::sqrt(nodes.count())), 1,
                                          nodes.is_solid() ? 1 : 5);
  std::vector<std::pair<double, double>> rule;
  for (int n = 0; n < pieces * points; ++n) {
    const int piece = n / points;
    const auto [place, weight] = gauss_point(points, n % points);
    rule.emplace_back((piece + place) / pieces, weight / pieces);
  }
  return rule;
}

/// The same in a cell.
std::vector<std::pair<Triple, double>> quadrature_for(Extent nodes) {
  std::vector<std::pair<Triple, double>> rule{{{}, 1}};
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    for (auto [offset, weight] : std::exchange(rule, {})) {
      for (const auto& [place, factor] : rule_along_axis(nodes)) {
        offset.at(axis) = place;
        rule.emplace_back(offset, weight * factor);
      }
    }
  }
  return rule;
}

}  // namespace

std::vector<Misfit> misfits_of(const Domain& domain, const GivenFields& fields, double time,
                               ConstField mesh, ConstField parameters) {
  const Array<> nodal("errors::nodal", domain.nodes, fields.count());
  const Array<> points("errors::points", domain.nodes, mesh.components());
  const Array<> in_box("errors::in_box", domain.nodes, parameters.components());
  const Array<> exact("errors::exact", domain.nodes, fields.count());
  fields.evaluate(time, mesh, nodal, parameters);
  std::vector<Misfit> errors(fields.count());
  if (errors.empty()) return errors;
  for (const auto& [offset, weight] : quadrature_for(domain.nodes)) {
    kernels::points_in_cells(mesh, offset, points);
    if (parameters.components() > 0) kernels::points_in_cells(parameters, offset, in_box);
    fields.evaluate(time, points, exact, in_box);
    for (int c = 0; c < fields.count(); ++c)
      errors[c].error +=
          weight * kernels::squared_error_in_cells(mesh, nodal.slice(c), offset, exact.slice(c));
  }
  for (int c = 0; c < fields.count(); ++c) {
    const double norm = kernels::bounds(nodal.slice(c)).magnitude() * std::sqrt(domain.measure());
    errors[c] = {std::sqrt(errors[c].error), 1e-12 * norm};
  }
  return errors;
}

SolutionErrors::SolutionErrors(const Problem& problem)
    : exact_(problem.exact_solutions(), problem.domain),
      values_("errors::values", problem.domain.nodes, exact_.count()),
      differences_("errors::differences", problem.domain.nodes, exact_.count()),
      areas_("errors::areas", problem.domain.nodes) {
  for (std::size_t c = 0; c < problem.unknowns.size(); ++c) {
    if (!problem.unknowns[c].exact) continue;
    components_.push_back(static_cast<int>(c));
    errors_.push_back({problem.unknowns[c].name});
  }
}

void SolutionErrors::measure(const State& state, double length) {
  if (errors_.empty()) return;
  exact_.evaluate(state.time, state.mesh, values_);
  kernels::node_areas(state.mesh, areas_);
  for (int n = 0; n < exact_.count(); ++n) {
    const ConstField u = state.fields.slice(components_[n]);
    errors_[n].l2 = std::sqrt(kernels::squared_distance(areas_, u, values_.slice(n)));
    errors_[n].integrated_l2 += length * errors_[n].l2;
    kernels::combine(1, u, -1, values_.slice(n), differences_.slice(n));
  }
}

std::vector<SolutionError> SolutionErrors::result() const {
  std::vector<SolutionError> errors = errors_;
  for (int n = 0; n < exact_.count(); ++n)
    errors[n].max = kernels::bounds(differences_.slice(n)).magnitude();
  return errors;
}

}  // namespace kinemesh
