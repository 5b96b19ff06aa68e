#include "coupled/line/wide_equations.hpp"

#include <numeric>

namespace kinemesh::line {
namespace {

Centres centres_of(const Model& model) {
  const int power = static_cast<int>(model.domain.symmetry);
  return {{power > 0 && model.domain.lower[0] == 0 && !model.wall_speeds[left], false}, power};
}

template <class Number>
Column<Number> quotients(Column<Number> a, const Column<Number>& b) {
  for (std::size_t n = 0; n < a.size(); ++n) a[n] = a[n] / b[n];
  return a;
}

/// Of differences from the first source, so that a constant comes through exactly.
template <class Number, class Source>
Number weighted(const std::vector<double>& weights, bool keeps_level, const Source& source) {
  const Number base = source(0);
  Number sum = keeps_level ? base : Number(0);
  for (int k = 1; k < static_cast<int>(weights.size()); ++k) sum += weights[k] * (source(k) - base);
  return sum;
}

}  // namespace

WideEquations::WideEquations(const Equations& equations, const Model& model, SchemeOrder scheme)
    : equations_(equations),
      model_(model),
      period_(model.periodic() ? model.domain.width(0) : 0),
      formulas_(model.domain.nodes.axis(0), scheme, centres_of(model)),
      plane_formulas_(model.domain.nodes.axis(0), scheme),
      reads_slopes_(equations.general() != nullptr) {
  for (int c = 0; c < model.fields(); ++c)
    reads_slopes_ = reads_slopes_ || equations.formulas().source().reads_slopes(c);
}

Span WideEquations::reach_of(int node) const {
  Span reach = formulas_[Difference::node_slope].sources_of(node);
  for (const DifferenceFormulas* formulas : {&formulas_, &plane_formulas_}) {
    const Span faces = (*formulas)[Difference::divergence].sources_of(node);
    for (int face = faces.first; face < faces.end; ++face) {
      const Span nodes = formulas_[Difference::face_slope].sources_of(face);
      reach = {std::min(reach.first, nodes.first), std::max(reach.end, nodes.end)};
    }
  }
  return reach;
}

template <class Number>
[[gnu::flatten]] Column<Number> WideEquations::apply(const DifferenceFormula& formula,
                                                     Difference kind, const Column<Number>& source,
                                                     double period) const {
  const int cells = model_.cells();
  const int source_shift = kind == Difference::divergence ? 1 : 0;
  const int shift = ends_on_faces(kind) ? 1 : 0;
  const bool keeps_level = kind == Difference::face_value;
  const auto& [offset, weights] = formula.centred;
  const auto width = static_cast<int>(weights.size());
  Column<Number> result(cells + 1 + shift);
  for (int index = -shift; index <= cells; ++index) {
    Number& value = result[index + shift];
    const int first = index + offset;
    if (model_.periodic() && (first < 0 || first + width > cells)) {
      value = weighted<Number>(weights, keeps_level, [&](int k) {
        const int laps = (first + k + width * cells) / cells - width;
        return source[first + k - laps * cells + source_shift] + laps * period;
      });
      continue;
    }
    const Number* from = &source[formula.sources_of(index).first + source_shift];
    value = weighted<Number>(formula.row_of(index).weights, keeps_level,
                             [&](int k) { return from[k]; });
  }
  return result;
}

template <class Number>
Column<Number> WideEquations::volumes_between(const Column<Number>& faces) const {
  const double per_power = 1 / (1.0 + static_cast<int>(model_.domain.symmetry));
  Column<Number> enclosed = faces;
  for (Number& x : enclosed) x = per_power * x * equations_.section(x);
  return apply(Difference::divergence, enclosed, period_);
}

template <class Number>
Column<Number> WideEquations::volumes(const Column<Number>& x) const {
  Column<Number> result = volumes_between(apply(Difference::face_value, x, period_));
  if (model_.periodic()) result.back() = 0;
  return result;
}

bool WideEquations::is_even(const Column<double>& x) const {
  const Column<double> slopes = apply(Difference::face_slope, x, period_);
  for (int face = -1; face <= model_.cells(); ++face) {
    const int cell = std::clamp(face, 0, model_.cells() - 1);
    if (!(slopes[face + 1] > 0.1 * (x[cell + 1] - x[cell]))) return false;
  }
  return all_positive(volumes_between(apply(Difference::face_value, x, period_)));
}

template <class Number>
void WideEquations::impose_slopes(double time, int side, Sites<Number>& sites) const {
  const int face = side * (model_.cells() + 1);
  const double outward = 2 * side - 1;
  const Points<Number> wall = chosen(sites.faces, {face});
  sites.data.at(side) = equations_.formulas().wall_data(side)(time, wall);
  const GeneralTerms* general = equations_.general();
  const Columns<Number> given =
      general != nullptr ? general->wall_slopes(side)(time, wall) : sites.data.at(side);
  for (int c = 0; c < equations_.count(); ++c) {
    const Unknown& unknown = model_.unknowns[c];
    const bool is_given = general != nullptr
                              ? unknown.wall_slopes.at(side).has_value()
                              : unknown.boundary.at(side).kind == WallCondition::gradient;
    if (is_given) sites.faces.slopes[c][face] = outward * given[c].front();
  }
  // The face's formula has more points than the node's.
  for (int c = 0; general != nullptr && c < model_.fields(); ++c)
    sites.nodes.slopes[c][side * model_.cells()] = sites.faces.slopes[c][face];
}

template <class Number>
WideEquations::Sites<Number> WideEquations::sites_of(const Shape<Number>& shape) const {
  const Column<Number>& x = shape.nodes.x;
  Sites<Number> sites{{x, shape.nodes.values}, {apply(Difference::face_value, x, period_), {}}, {}};
  const Column<Number> at_faces = apply(Difference::face_slope, x, period_);
  const Column<Number> at_nodes =
      reads_slopes_ ? apply(Difference::node_slope, x, period_) : Column<Number>();
  for (const Column<Number>& u : shape.nodes.values) {
    sites.faces.values.push_back(apply(Difference::face_value, u));
    sites.faces.slopes.push_back(quotients(apply(Difference::face_slope, u), at_faces));
    if (reads_slopes_)
      sites.nodes.slopes.push_back(quotients(apply(Difference::node_slope, u), at_nodes));
  }
  for (int side = 0; side < equations_.formulas().walls(); ++side)
    impose_slopes(shape.time, side, sites);
  if (equations_.general() == nullptr) return sites;

  constexpr Difference kind = Difference::divergence;
  const Column<Number> widths = apply(plane_formulas_[kind], kind, sites.faces.x, period_);
  for (const Column<Number>& slopes : sites.faces.slopes)
    sites.nodes.curvatures.push_back(quotients(apply(plane_formulas_[kind], kind, slopes), widths));
  return sites;
}

template <class Number>
Points<Number> WideEquations::nodes_of(const Shape<Number>& shape) const {
  return sites_of(shape).nodes;
}

template <class Number>
void WideEquations::write(const Shape<Number>& shape, const Profile<Number>& rates, double weight,
                          Columns<Number>& residuals) const {
  const coupled::HostTerms& terms = equations_.formulas();
  const GeneralTerms* general = equations_.general();
  const auto [nodes, faces, data] = sites_of(shape);
  const Columns<Number> fluxes = terms.flux()(shape.time, faces);
  const Columns<Number> diffusions = terms.diffusion()(shape.time, faces);
  const Columns<Number> sources = terms.source()(shape.time, nodes);
  const Columns<Number> gradient_fluxes =
      general != nullptr ? general->flux()(shape.time, faces) : Columns<Number>();
  const Columns<Number> capacities =
      general != nullptr ? general->capacity()(shape.time, nodes) : Columns<Number>();

  const Column<Number> volumes = volumes_between(faces.x);
  Column<Number> sections(faces.x.size());
  Column<Number> sweeps = apply(Difference::face_value, rates.x);
  for (int f = 0; f < faces.count(); ++f) {
    sections[f] = equations_.section(faces.x[f]);
    sweeps[f] = sections[f] * sweeps[f];
  }
  const Column<Number> growth = apply(Difference::divergence, sweeps);

  Column<Number> flows(sweeps.size());
  Column<Number> swept(sweeps.size());
  for (int c = 0; c < equations_.count(); ++c) {
    const int stored = general != nullptr ? general->stored(c) : c;
    for (int f = 0; f < faces.count(); ++f) {
      Number flux = fluxes[c][f] - diffusions[c][f] * faces.slopes[c][f];
      if (general != nullptr) flux += gradient_fluxes[c][f];
      // A radial flow may be endless at the centre.
      flows[f] = value_of(sections[f]) == 0 ? Number(0) : sections[f] * flux;
      swept[f] = sweeps[f] * faces.values[stored][f];
    }
    for (int side = 0; side < terms.walls(); ++side) {
      if (terms.condition(c, side) != WallCondition::flux) continue;
      const int f = side * (faces.count() - 1);
      flows[f] = (2.0 * side - 1) * sections[f] * data.at(side)[c].front();
      swept[f] = 0;  // a prescribed flux is that through the wall as it moves
    }
    const Column<Number> outflows = apply(Difference::divergence, flows);
    const Column<Number> brought = apply(Difference::divergence, swept);
    for (int i = 0; i < model_.domain.nodes.distinct(0); ++i) {
      Number gain =
          volumes[i] * rates.fields[stored][i] + (nodes.values[stored][i] * growth[i] - brought[i]);
      if (general != nullptr) gain = capacities[c][i] * gain;
      residuals[c][i] = weight * (gain + outflows[i] - volumes[i] * sources[c][i]);
    }
    for (int side = 0; side < terms.walls(); ++side) {
      if (terms.condition(c, side) != WallCondition::value) continue;
      const int i = side * model_.cells();
      const int field = terms.unknown(c).boundary.at(side).lender.value_or(c);
      residuals[c][i] = nodes.values[field][i] - data.at(side)[c].front();
    }
  }
}

template Column<double> WideEquations::volumes(const Column<double>&) const;
template Points<double> WideEquations::nodes_of(const Shape<double>&) const;
template Points<Dual> WideEquations::nodes_of(const Shape<Dual>&) const;
template void WideEquations::write(const Shape<double>&, const Profile<double>&, double,
                                   Columns<double>&) const;
template void WideEquations::write(const Shape<Dual>&, const Profile<Dual>&, double,
                                   Columns<Dual>&) const;

}  // namespace kinemesh::line
