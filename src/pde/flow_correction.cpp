#include "pde/flow_correction.hpp"

#include <array>

#include "formula/compiler.hpp"
#include "formula/narrow.hpp"
#include "kernels/formula/quadrature.hpp"
#include "kernels/pde/face_flow.hpp"
#include "kernels/pde/subcells.hpp"

namespace kinemesh {
namespace {

using Pair = std::array<Expression, 2>;
using Replacements = std::map<std::string, Expression>;

std::string site_name(int component) { return "site " + std::to_string(component); }
std::string after(const std::string& field) { return field + " after"; }

Pair site(int first) {
  return {Expression::variable(site_name(first)), Expression::variable(site_name(first + 1))};
}

Places places_on_faces(const std::vector<std::string>& fields,
                       const std::vector<std::string>& means) {
  Places places{{"t", {Store::time}}};
  for (int n = 0; n < kernels::site_components; ++n) places[site_name(n)] = {Store::mesh, n};
  int next = kernels::site_components;
  for (const std::string& mean : means) places[mean] = {Store::mesh, next++};
  const auto count = static_cast<int>(fields.size());
  for (int c = 0; c < count; ++c) {
    places[fields[c]] = {Store::fields, c};
    places[after(fields[c])] = {Store::fields, count + c};
  }
  return places;
}

bool is_linear_in_space(const Pair& flux) {
  for (const Expression& part : flux) {
    if (varies_in_space(part.derivative("x")) || varies_in_space(part.derivative("y")))
      return false;
  }
  return true;
}

/// The flow through a face, less what the scheme makes of it. In `averaged`, the rough factors of
/// the flux are their means along the face.
Expression excess(const Pair& flux, const Pair& averaged, Scheme scheme, bool is_round) {
  const Pair normal = site(kernels::site_normal);
  const Pair middle = site(kernels::site_middle);
  const Pair first = site(kernels::site_before);
  const Pair second = site(kernels::site_after);
  const auto flow_at = [&](const Pair& of, const Expression& x, const Expression& y) {
    return (of[0] * normal[0] + of[1] * normal[1]).with({{"x", x}, {"y", y}});
  };
  const auto weight_at = [&](const Expression& x) { return is_round ? x : 1; };
  const int points = is_linear_in_space(averaged) && !is_round ? 1 : 4;
  Expression flow;
  for (int k = 0; k < points; ++k) {
    const auto [place, weight] = gauss_point(points, k);
    const Expression x = middle[0] - (place - 0.5) * normal[1];
    flow =
        flow + weight * weight_at(x) * flow_at(averaged, x, middle[1] + (place - 0.5) * normal[0]);
  }
  const bool is_linear =
      points == 1 && flux[0].is_same_as(averaged[0]) && flux[1].is_same_as(averaged[1]);
  if (is_linear || scheme == Scheme::upwind)
    return flow - weight_at(middle[0]) *
                      flow_at(flux, 0.5 * (first[0] + second[0]), 0.5 * (first[1] + second[1]));
  return flow - 0.5 * weight_at(middle[0]) *
                    (flow_at(flux, first[0], first[1]) + flow_at(flux, second[0], second[1]));
}

/// With the fields' means, or with those of the side that it carries an upwind field away from.
Expression correction(const Unknown& unknown, const Pair& flux, const Pair& averaged,
                      const PdeSystem& system) {
  const Expression before = excess(flux, averaged, unknown.scheme, system.is_round);
  Replacements other;
  for (const std::string& field : system.field_names) {
    const Expression next = Expression::variable(after(field));
    other[field] =
        unknown.scheme == Scheme::upwind ? next : 0.5 * (Expression::variable(field) + next);
  }
  Expression beyond = before.with(other);
  if (unknown.scheme == Scheme::central) return beyond;
  const Expression rise = other.at(unknown.name) - Expression::variable(unknown.name);
  return call(Operation::select, call(Operation::less, (beyond - before) * rise, 0), beyond,
              before);
}

}  // namespace

FlowCorrection::FlowCorrection(Scheme scheme, const PdeSystem& system, const Region& region) {
  const std::vector<Unknown>& unknowns = system.unknowns;
  const std::vector<std::string>& field_names = system.field_names;
  const Extent nodes = system.nodes;
  std::vector<Expression> outputs;
  RoughFactors rough;
  const auto averaged = [&](const Expression& flux) {
    return rough.set_apart(flux, region).value_or(flux);
  };
  for (const auto& [c, flux] : system.solenoidal_fluxes) {
    if (unknowns[c].scheme != scheme || system.order > 2) continue;
    corrected_.push_back(c);
    outputs.push_back(
        correction(unknowns[c], flux, {averaged(flux[0]), averaged(flux[1])}, system));
  }
  if (outputs.empty()) return;
  program_.emplace(places_on_faces(field_names, rough.names()), outputs);
  for (const Expression& factor : rough.factors()) factors_.emplace_back(std::vector{factor});
  sites_ = Array<>("flow_correction::sites", nodes,
                   kernels::site_components + static_cast<int>(factors_.size()));
  sides_ = Array<>("flow_correction::sides", nodes, 2 * static_cast<int>(field_names.size()));
  crossing_ = Array<>("flow_correction::crossing", nodes, static_cast<int>(outputs.size()));
}

void FlowCorrection::add(const State& state, const WallData& walls,
                         const std::function<Field(int)>& rate) const {
  if (!program_) return;
  for (const int axis : {0, 1}) {
    kernels::gather_faces(axis, state.mesh, state.fields, sites_, sides_);
    const Box faces = kernels::faces_and_walls_across(axis, sites_.extent());
    int next = kernels::site_components;
    for (const Program& factor : factors_)
      kernels::average_on_faces(faces, factor.code(), state.time, sites_, sites_.slice(next++));
    program_->evaluate(faces, {state.time, sites_, sides_}, crossing_);
    for (int n = 0; n < crossing_.components(); ++n)
      kernels::add_inflow(axis, walls.of(corrected_[n]), crossing_.slice(n), rate(n));
  }
}

}  // namespace kinemesh
