#include "coupled/line/monitor.hpp"

#include <numeric>

#include "kernels/formula/quadrature.hpp"

namespace kinemesh::line {
namespace {

double mean_over(const Column<double>& widths, const Column<double>& values) {
  return std::transform_reduce(widths.begin(), widths.end(), values.begin(), 0.0) /
         std::reduce(widths.begin(), widths.end());
}

}  // namespace

template <class Number>
Points<Number> Monitor::sites(const Shape<Number>& shape) const {
  Points<Number> points = shape.nodes;
  points.curvatures = shape.curvatures();
  if (site_ == MonitorSite::nodes) return points;
  points.x = means(points.x);
  points.slopes = shape.slopes;
  for (Column<Number>& values : points.values) values = means(values);
  for (Column<Number>& curvatures : points.curvatures) curvatures = means(curvatures);
  return points;
}

template <class Number>
Columns<Number> Monitor::measures(const Shape<Number>& shape) const {
  if (law_.formula()) return (*law_.formula())(shape.time, sites(shape));
  if (law_.is_of_curvature()) return sites(shape).curvatures;
  return site_ == MonitorSite::nodes ? shape.nodes.slopes : shape.slopes;
}

template <class Number>
Column<Number> Monitor::in_cells(Column<Number> at_sites) const {
  return site_ == MonitorSite::nodes ? means(at_sites) : std::move(at_sites);
}

template <class Number>
Column<Number> Monitor::mean_density(const Shape<Number>& shape) const {
  constexpr int gauss_points = 8;
  Column<Number> result(shape.widths.size());
  Points<Number> points{result, {}};
  for (int k = 0; k < gauss_points; ++k) {
    const auto [place, weight] = gauss_point(gauss_points, k);
    for (std::size_t j = 0; j < result.size(); ++j)
      points.x[j] = shape.nodes.x[j] + place * shape.widths[j];
    const Column<Number> values = (*law_.formula())(shape.time, points).front();
    for (std::size_t j = 0; j < result.size(); ++j) result[j] += weight * values[j];
  }
  return result;
}

template <class Number>
Column<Number> Monitor::operator()(const Shape<Number>& shape) const {
  if (law_.is_density() && !reads_fields()) return mean_density(shape);
  Column<Number> monitor = in_cells(law_(shape.time, measures(shape)));
  spots_.add_to(shape, monitor);
  return monitor;
}

template Column<double> Monitor::operator()(const Shape<double>&) const;
template Column<Dual> Monitor::operator()(const Shape<Dual>&) const;

coupled::MonitorLaw::Survey Monitor::survey(const Shape<double>& shape) const {
  return {shape.time, measures(shape),
          [&](const Column<double>& values) { return mean_over(shape.widths, in_cells(values)); },
          [&](const Column<double>& values) { return largest_of(in_cells(values)); }};
}

void Monitor::check(const Shape<double>& shape) const {
  if (law_.formula()) law_.check(shape.time, sites(shape));
}

}  // namespace kinemesh::line
