#include "coupled/host_terms.hpp"

#include "formula/program.hpp"

namespace kinemesh::coupled {
namespace {

/// With the flux's divergence written out as a source, the transport cancels exactly at nodes that
/// follow it. Without diffusion the outermost nodes are carried along too, and meet no wall.
Unknown along_characteristics(Unknown unknown, const Model& model) {
  for (int axis = 0; axis < model.dimensions(); ++axis) {
    const Expression flux = unknown.terms.flux(axis).expression;
    unknown.terms.replace(Role::flux, axis, 0);
    Expression divergence = flux.derivative(axis == 0 ? "x" : "y");
    if (model.domain.symmetry != SymmetryKind::slab) {
      divergence =
          divergence + static_cast<int>(model.domain.symmetry) * flux / Expression::variable("x");
    }
    for (const std::string& name : model.names) {
      divergence =
          divergence + flux.derivative(name) * Expression::variable(gradient_names(name).at(axis));
    }
    unknown.terms.replace(Role::source, 0, unknown.terms.source().expression - divergence);
  }
  if (!unknown.terms.has(Role::diffusion)) unknown.boundary.fill({});
  return unknown;
}

std::vector<Unknown> unknowns_of(const Model& model) {
  std::vector<Unknown> unknowns = model.unknowns;
  if (model.form != Method::characteristics) return unknowns;
  for (Unknown& unknown : unknowns) unknown = along_characteristics(unknown, model);
  return unknowns;
}

/// Of each unknown in turn, pick(unknown, k) for k below `count`.
template <class Pick>
Formulas formulas_of(const std::vector<Unknown>& unknowns, const Model& model, int count,
                     const Pick& pick) {
  std::vector<Formula> formulas;
  for (const Unknown& unknown : unknowns) {
    for (int k = 0; k < count; ++k) formulas.push_back(pick(unknown, k));
  }
  return {formulas, model.names, model.dimensions()};
}

}  // namespace

Formulas characteristic_velocity(const Model& model) {
  return formulas_of(
      {model.unknowns.front()}, model, model.dimensions(),
      [](const Unknown& u, int axis) -> Formula {
        return {u.terms.flux(axis).expression.derivative(u.name) -
                    u.terms.source().expression.derivative(gradient_names(u.name).at(axis)),
                u.terms.flux(axis).origin};
      });
}

std::vector<int> nodes_on_wall(Extent nodes, int side) {
  const int across = side / 2;
  const int strides[2] = {1, nodes.nx()};
  std::vector<int> result(nodes[1 - across]);
  for (int k = 0; k < nodes[1 - across]; ++k)
    result[k] = side % 2 * (nodes[across] - 1) * strides[across] + k * strides[1 - across];
  return result;
}

HostTerms::HostTerms(const Model& model)
    : unknowns_(unknowns_of(model)),
      flux_(formulas_of(unknowns_, model, model.dimensions(),
                        [](const Unknown& u, int axis) { return u.terms.flux(axis); })),
      diffusion_(formulas_of(unknowns_, model, model.dimensions(),
                             [](const Unknown& u, int axis) { return u.terms.diffusion(axis); })),
      source_(formulas_of(unknowns_, model, 1,
                          [](const Unknown& u, int) { return u.terms.source(); })) {
  if (model.domain.nodes.has_seams()) return;
  for (int side = 0; side < 2 * model.dimensions(); ++side) {
    walls_.push_back({nodes_on_wall(model.domain.nodes, side),
                      formulas_of(unknowns_, model, 1, [side](const Unknown& u, int) {
                        return u.boundary.at(side).data;
                      })});
  }
}

void HostTerms::check_walls(double time, const Points<double>& nodes) const {
  for (const Wall& wall : walls_)
    wall.data.checked(Allowed::finite, time, chosen(nodes, wall.nodes));
}

void HostTerms::impose_values(double time, Profile<double>& profile) const {
  const Points<double> nodes = points_of(profile);
  check_walls(time, nodes);
  for_each_prescribed(time, nodes,
                      [&](int c, int node, double value) { profile.fields[c][node] = value; });
}

void HostTerms::check(double time, const Points<double>& nodes) const {
  flux_.checked(allowed_in(Role::flux), time, nodes);
  diffusion_.checked(allowed_in(Role::diffusion), time, nodes);
  check_walls(time, nodes);
  Columns<double> sources = source_(time, nodes);
  // A source may be singular where the value is prescribed.
  for_each_prescribed(time, nodes, [&](int c, int node, double) { sources[c][node] = 0; });
  for (int c = 0; c < count(); ++c)
    source_.require(allowed_in(Role::source), c, time, nodes, sources[c]);
}

}  // namespace kinemesh::coupled
