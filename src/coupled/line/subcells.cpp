#include "coupled/line/subcells.hpp"

#include "kernels/formula/quadrature.hpp"

namespace kinemesh::line {
namespace {

constexpr int gauss_points = 8;
/// So small that the integrator does not feel the pieces change as the nodes move.
constexpr double doubted_share = 1e-10;

/// A number with this value and the slopes of `like`.
double with_value(double value, double /*like*/) { return value; }
Dual with_value(double value, Dual like) {
  like.value = value;
  return like;
}

}  // namespace

Subcells::Subcells(const Model& model) : model_(model), layered_(model.unknowns.size()) {
  if (!model.has_volumes()) return;
  const Region region = model.region();
  const auto definitions = definitions_of(model.givens);
  RoughFactors rough;
  std::vector<Formula> sources;
  for (int c = 0; c < static_cast<int>(model.unknowns.size()); ++c) {
    const Unknown& unknown = model.unknowns[c];
    if (const auto source =
            rough.set_apart(unknown.terms.source().expression.with(definitions), region)) {
      sources.push_back({*source, unknown.terms.source().origin});
      rough_unknowns_.push_back(c);
    }
    const Expression diffusion = unknown.terms.diffusion(0).expression.with(definitions);
    if (!is_rough(diffusion, region)) continue;
    const Expression resistivity = resistivity_of(diffusion);
    layered_[c].emplace(Layered{ScalarProgram(resistivity, model.names),
                                coupled::Formulas({{resistivity, ""}}, model.names, 1)});
  }
  if (sources.empty()) return;
  for (const Expression& factor : rough.factors())
    factors_.emplace_back(factor * section(model.domain, Expression::variable("x")));
  std::vector<std::string> names = model.names;
  names.insert(names.end(), rough.names().begin(), rough.names().end());
  rough_sources_.emplace(sources, names, 1);
}

/// A cell's integral goes to its two nodes as their hat functions share it, so that a point source
/// gives the exact steady state. The rest is a correction that keeps a constant in a round body.
template <class Number>
Column<Number> Subcells::means_round_nodes(const ScalarProgram& factor, const Shape<Number>& shape,
                                           const Columns<Number>& halves) const {
  const Column<Number>& x = shape.nodes.x;
  const int cells = shape.links.cells;
  const Integrand<> integrand{factor.code(), shape.time};
  std::vector<Integral> integrals(cells);
  Allowance allowance(doubted_share);
  for (double bound = HUGE_VAL; bound == HUGE_VAL || allowance.tighten(bound);) {
    bound = 0;
    for (int j = 0; j < cells; ++j) {
      const double width = value_of(shape.widths[j]);
      const Cell cell = segment({value_of(x[j]), 0}, {value_of(x[j + 1]), 0});
      integrals[j] = Quadrature<1, gauss_points>(integrand, cell)(allowance.value() / width);
      bound = std::min(bound + width * integrals[j].bound, DBL_MAX);
    }
  }
  Column<Number> loads(cells + 1);
  Column<Number> volumes(cells + 1);
  for (int j = 0; j < cells; ++j) {
    // What a moving node takes from one cell it gives to the other, so only the hats' slopes count.
    const Values<4>& parts = integrals[j].by_corner;
    const double width = value_of(shape.widths[j]);
    const Number shift = with_value(0, parts[0] * x[j] + parts[1] * x[j + 1]);
    const Number volume = halves[0][j] + halves[1][j];
    const Number under_right_hat =
        shape.widths[j] / 6 *
        (2 * section(model_.domain, 0.5 * (x[j] + x[j + 1])) + section(model_.domain, x[j + 1]));
    const Number moved =
        width * (parts[0] + parts[1]) * ((halves[1][j] - under_right_hat) / volume) - shift;
    loads[j] += width * parts[0] - moved;
    loads[j + 1] += width * parts[1] + moved;
    for (const int side : {0, 1}) volumes[j + side] += halves[side][j];
  }
  if (shape.links.periodic) {
    for (Column<Number>* sums : {&loads, &volumes})
      sums->front() = sums->back() = sums->front() + sums->back();
  }
  for (int i = 0; i <= cells; ++i) loads[i] /= volumes[i];
  return loads;
}

template <class Number>
void Subcells::average_sources(const Shape<Number>& shape, const Columns<Number>& halves,
                               Columns<Number>& sources) const {
  if (!rough_sources_) return;
  Points<Number> points = shape.nodes;
  for (const ScalarProgram& factor : factors_) {
    points.values.push_back(means_round_nodes(factor, shape, halves));
    points.slopes.emplace_back();
  }
  Columns<Number> averaged = (*rough_sources_)(shape.time, points);
  for (std::size_t n = 0; n < averaged.size(); ++n)
    sources[rough_unknowns_[n]] = std::move(averaged[n]);
}

/// The fields are held at their means in each cell.
template <class Number>
void Subcells::average_diffusion(int unknown, const Shape<Number>& shape,
                                 Column<Number>& in_cells) const {
  const std::optional<Layered>& layered = layered_[unknown];
  if (!layered) return;
  const Column<Number>& x = shape.nodes.x;
  Points<Number> ends{Column<Number>(shape.links.cells), {}};
  for (const Column<Number>& field : shape.nodes.values) ends.values.push_back(means(field));
  Columns<Number> at_ends;
  for (const int side : {0, 1}) {
    for (int j = 0; j < shape.links.cells; ++j) ends.x[j] = value_of(x[j + side]);
    at_ends.push_back(layered->at_points(shape.time, ends).front());
  }
  for (int j = 0; j < shape.links.cells; ++j) {
    const auto field = [&](int c) { return value_of(ends.values[c][j]); };
    const double mean = mean_along<gauss_points>(
        Integrand<decltype(field)>{layered->resistivity.code(), shape.time, field},
        {value_of(x[j]), 0}, {value_of(x[j + 1]), 0}, doubted_share);
    // Newton's method gets the exact slopes by the nodes, and those by the fields from the ends.
    const double left = value_of(at_ends[0][j]);
    const double right = value_of(at_ends[1][j]);
    const double resistance = value_of(shape.widths[j]) * mean;
    const Number change = right * x[j + 1] - left * x[j] +
                          resistance / 2 * (at_ends[0][j] / left + at_ends[1][j] / right);
    in_cells[j] = shape.widths[j] / with_value(resistance, change);
  }
}

template void Subcells::average_sources(const Shape<double>&, const Columns<double>&,
                                        Columns<double>&) const;
template void Subcells::average_sources(const Shape<Dual>&, const Columns<Dual>&,
                                        Columns<Dual>&) const;
template void Subcells::average_diffusion(int, const Shape<double>&, Column<double>&) const;
template void Subcells::average_diffusion(int, const Shape<Dual>&, Column<Dual>&) const;

}  // namespace kinemesh::line
