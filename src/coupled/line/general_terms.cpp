#include "coupled/line/general_terms.hpp"

#include <algorithm>

#include "formula/program.hpp"

namespace kinemesh::line {
namespace {

template <class Pick>
coupled::Formulas formulas_of(const Model& model, const Pick& pick) {
  std::vector<Formula> formulas(model.unknowns.size());
  std::transform(model.unknowns.begin(), model.unknowns.end(), formulas.begin(), pick);
  return {formulas, model.names, 1};
}

Formula capacity_of(const Unknown& unknown) {
  if (unknown.terms.has(Role::capacity)) return unknown.terms.sum(Role::capacity);
  return {unknown.is_algebraic ? 0.0 : 1.0, unknown.origin};
}

coupled::Formulas transport_of(const Model& model) {
  std::vector<Formula> formulas;
  for (const Unknown& u : model.unknowns) {
    const Expression flux =
        u.terms.flux(0).expression + u.terms.sum(Role::gradient_flux).expression;
    const Expression source = u.terms.source().expression;
    const std::vector<std::string> by = derivative_names(u.name, 1);
    formulas.push_back({flux.derivative(u.name) - source.derivative(by[0]), u.origin});
    formulas.push_back(
        {u.terms.diffusion(0).expression - flux.derivative(by[0]) + source.derivative(by[1]),
         u.origin});
  }
  return {formulas, model.names, 1};
}

}  // namespace

GeneralTerms::GeneralTerms(const Model& model)
    : model_(model),
      flux_(formulas_of(model, [](const Unknown& u) { return u.terms.sum(Role::gradient_flux); })),
      capacity_(formulas_of(model, capacity_of)) {
  for (int side = 0; side < 2 && !model.periodic(); ++side) {
    wall_slopes_.push_back(formulas_of(model, [&](const Unknown& u) {
      Formula slope = u.wall_slopes.at(side).value_or(BoundaryCondition{}).data;
      slope.expression = slope.expression.with({{normal_names[0], 2.0 * side - 1}});
      return slope;
    }));
  }
  for (const Unknown& u : model.unknowns) {
    const std::string name =
        u.terms.has(Role::storage) ? u.terms.sum(Role::storage).expression.name() : u.name;
    stored_.push_back(static_cast<int>(std::find(model.names.begin(), model.names.end(), name) -
                                       model.names.begin()));
  }
  if (model.is_steady()) transport_.emplace(transport_of(model));
}

template <class Number>
Points<Number> GeneralTerms::nodes_of(const Shape<Number>& shape) const {
  Points<Number> nodes = shape.nodes;
  nodes.curvatures = shape.curvatures();
  for (int side = 0; side < static_cast<int>(wall_slopes_.size()); ++side) {
    const int i = side * shape.links.cells;
    const double outward = 2 * side - 1;
    const Number reach =
        0.5 * outward * shape.widths[i - side];  // from the middle of the last cell
    for (int c = 0; c < model_.fields(); ++c)
      nodes.slopes[c][i] = shape.slopes[c][i - side] + reach * nodes.curvatures[c][i];
    const Columns<Number> given = wall_slopes_[side](shape.time, chosen(nodes, {i}));
    for (std::size_t c = 0; c < given.size(); ++c) {
      if (!model_.unknowns[c].wall_slopes.at(side)) continue;
      nodes.slopes[c][i] = outward * given[c].front();
      nodes.curvatures[c][i] = (nodes.slopes[c][i] - shape.slopes[c][i - side]) / reach;
    }
  }
  return nodes;
}

template <class Number>
Columns<Number> GeneralTerms::flux_in_cells(const Shape<Number>& shape) const {
  Points<Number> middles{means(shape.nodes.x), {}, shape.slopes};
  for (const Column<Number>& field : shape.nodes.values) middles.values.push_back(means(field));
  return flux_(shape.time, middles);
}

template Points<double> GeneralTerms::nodes_of(const Shape<double>&) const;
template Points<Dual> GeneralTerms::nodes_of(const Shape<Dual>&) const;
template Columns<double> GeneralTerms::flux_in_cells(const Shape<double>&) const;
template Columns<Dual> GeneralTerms::flux_in_cells(const Shape<Dual>&) const;

Columns<double> GeneralTerms::stabilising_diffusion(const Shape<double>& shape) const {
  const Columns<double> transport = transport_.value()(shape.time, nodes_of(shape));
  Columns<double> added;
  for (std::size_t c = 0; c < model_.unknowns.size(); ++c) {
    const Column<double>& speed = transport[2 * c];
    Column<double>& lack = added.emplace_back(means(transport[2 * c + 1]));
    for (int j = 0; j < shape.links.cells; ++j) {
      const double wanted =
          std::max(std::abs(speed[j]), std::abs(speed[j + 1])) * shape.widths[j] / 2;
      lack[j] = lack[j] >= 0 && wanted > lack[j] ? wanted - lack[j] : 0;
    }
  }
  return added;
}

}  // namespace kinemesh::line
