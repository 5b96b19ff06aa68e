#include "coupled/known_fields.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "kernels/geometry/sample_axis.hpp"

namespace kinemesh::coupled {
namespace {

std::vector<Formula> formulas_of(const std::vector<Given>& givens) {
  std::vector<Formula> formulas;
  for (const Given& given : givens) {
    const auto* formula = std::get_if<Formula>(&given.values);
    formulas.push_back(formula != nullptr ? *formula : Formula{});
  }
  return formulas;
}

std::vector<std::string> names_of(const std::vector<Given>& givens) {
  std::vector<std::string> names;
  names.reserve(givens.size());
  for (const Given& given : givens) names.push_back(given.name);
  return names;
}

/// The interval between two samples that holds a coordinate, and the share of it that lies before.
template <class Number>
std::pair<int, Number> locate(const Domain& domain, const Samples& samples, int axis,
                              const Number& coordinate) {
  if (const std::vector<double>& row = samples.axes.at(axis); !row.empty()) {
    const double period = domain.nodes.periodic(axis) ? domain.width(axis) : 0;
    const SamplePlace place = place_among([&](int n) { return row[n]; }, samples.extent[axis],
                                          period, value_of(coordinate));
    return {place.cell, place.offset + place.slope * (coordinate - value_of(coordinate))};
  }
  const double cells = samples.extent[axis] - 1.0;
  Number share = (coordinate - domain.lower.at(axis)) / domain.width(axis);
  if (domain.nodes.periodic(axis)) share -= std::floor(value_of(share));
  const auto cell = static_cast<int>(std::clamp(cells * value_of(share), 0.0, cells - 1));
  return {cell, cells * share - cell};
}

template <class Number>
Column<Number> interpolate(const Domain& domain, const Samples& samples,
                           const Points<Number>& points) {
  Column<Number> result(points.count());
  for (int p = 0; p < points.count(); ++p) {
    const std::pair<int, Number> in_x = locate(domain, samples, 0, points.x[p]);
    const auto in_row = [&](int j) {
      const double* pair = &samples.values[j * samples.extent.nx() + in_x.first];
      return pair[0] + (pair[1] - pair[0]) * in_x.second;
    };
    if (points.y.empty()) {
      result[p] = in_row(0);
    } else {
      const auto [j, share] = locate(domain, samples, 1, points.y[p]);
      result[p] = (1 - share) * in_row(j) + share * in_row(j + 1);
    }
  }
  return result;
}

}  // namespace

KnownFields::KnownFields(std::vector<Given> givens, const Domain& domain)
    : givens_(std::move(givens)),
      domain_(domain),
      formulas_(formulas_of(givens_), names_of(givens_), domain.dimensions()) {}

template <class Number>
Columns<Number> KnownFields::operator()(double time, const Column<Number>& x,
                                        const Column<Number>& y) const {
  if (givens_.empty()) return {};
  Points<Number> points = points_of<Number>({x, Columns<Number>(givens_.size()), y});
  for (std::size_t c = 0; c < givens_.size(); ++c) {
    if (const auto* samples = std::get_if<SharedSamples>(&givens_[c].values))
      points.values[c] = interpolate(domain_, samples->on_host(), points);
  }
  Columns<Number> values = formulas_(time, points);
  for (std::size_t c = 0; c < givens_.size(); ++c) {
    if (!points.values[c].empty()) values[c] = std::move(points.values[c]);
  }
  return values;
}

template Columns<double> KnownFields::operator()(double, const Column<double>&,
                                                 const Column<double>&) const;
template Columns<Dual> KnownFields::operator()(double, const Column<Dual>&,
                                               const Column<Dual>&) const;

Columns<double> KnownFields::checked(double time, const Column<double>& x,
                                     const Column<double>& y) const {
  Columns<double> values = (*this)(time, x, y);
  const Points<double> points = points_of<double>({x, {}, y});
  for (int c = 0; c < static_cast<int>(values.size()); ++c)
    formulas_.require(Allowed::finite, c, time, points, values[c]);
  return values;
}

}  // namespace kinemesh::coupled
