#include "coupled/plane/steering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "coupled/plane/cells.hpp"

namespace kinemesh::plane {

Steering::Steering(const coupled::Model& model)
    : model_(model), grid_(model.domain.nodes), law_(model) {}

template <class Function>
auto Steering::on_edges(const Function& f) const {
  Column<decltype(f(0, 0, 0))> result;
  result.reserve(2 * grid_.count());
  for (const int axis : {0, 1}) {
    for (int node = 0; node < grid_.count(); ++node) {
      const int to = grid_.after(node, axis);
      result.push_back(f(to - grid_.stride(axis), to, axis));
    }
  }
  return result;
}

template <class Number>
Column<Number> Steering::rises(const Column<Number>& along_i, const Column<Number>& along_j) const {
  return on_edges([&](int from, int to, int axis) {
    const Column<Number>& values = axis == 0 ? along_i : along_j;
    return values[to] - values[from];
  });
}

template <class Number>
Points<Number> Steering::middles(const Points<Number>& nodes) const {
  Points<Number> points = nodes;
  const auto average = [&](Column<Number>& values) {
    values = on_edges([&](int from, int to, int) { return 0.5 * (values[from] + values[to]); });
  };
  average(points.x);
  average(points.y);
  for (Columns<Number>* kind : {&points.values, &points.slopes, &points.curvatures})
    std::for_each(kind->begin(), kind->end(), average);
  return points;
}

template <class Number>
Column<Number> Steering::curvatures(const Column<Number>& slopes,
                                    const Column<Number>& widths) const {
  return on_edges([&](int from, int to, int axis) {
    const auto half_at = [&](int node) {
      const int ahead = axis * grid_.count() + grid_.inward(node, axis);
      const int behind = ahead - grid_.stride(axis);
      return (slopes[ahead] - slopes[behind]) / (widths[ahead] + widths[behind]);
    };
    return half_at(from) + half_at(to);
  });
}

template <class Number>
Columns<Number> Steering::measures(double time, const Points<Number>& nodes) const {
  if (law_.formula()) return (*law_.formula())(model_.frozen_time.value_or(time), middles(nodes));
  const Column<Number> widths = rises(nodes.x, nodes.y);
  Columns<Number> result;
  for (const Column<Number>& field : nodes.values) {
    Column<Number> slopes = rises(field, field);
    for (std::size_t e = 0; e < slopes.size(); ++e) slopes[e] = slopes[e] / widths[e];
    result.push_back(law_.is_of_curvature() ? curvatures(slopes, widths) : std::move(slopes));
  }
  return result;
}

template <class Number>
bool Steering::residuals(double time, const Points<Number>& nodes, const Profile<Number>& rates,
                         Profile<Number>& result) const {
  const Column<Number> widths = rises(nodes.x, nodes.y);
  const Column<Number> growths = rises(rates.x, rates.y);
  const Column<Number> monitor = law_(time, measures(time, nodes));
  if (!all_positive(widths) || !all_positive(monitor)) return false;
  const double sigma = model_.coupled.sigma;

  const Profile<Number> barrier = shear_barrier(grid_, nodes);
  Column<Number> ahead(grid_.count());  // the concentration, tau later
  Column<Number> potentials(grid_.count());
  for (const int axis : {0, 1}) {
    const int first = axis * grid_.count();
    const double spacing = model_.domain.width(axis) / (grid_.size(axis) - 1);
    for (int n = 0; n < grid_.count(); ++n) {
      const Number& width = widths[first + n];
      ahead[n] = spacing * (1 - model_.mover.tau * growths[first + n] / width) / width;
    }
    for (int n = 0; n < grid_.count(); ++n) {
      const auto bend = [&](int way) {
        return (ahead[grid_.after(n, way)] - ahead[n]) - (ahead[n] - ahead[grid_.before(n, way)]);
      };
      potentials[n] = (ahead[n] - sigma * (sigma + 1) * bend(axis) -
                       model_.smoothing.passes.at(1 - axis) / 4 * bend(1 - axis)) /
                      monitor[first + n];
    }
    for (int n = 0; n < grid_.count(); ++n) {
      const int before = grid_.before(n, axis);
      // The barrier is scaled as the potentials are, so a density's unit does not matter.
      result.along(axis)[n] =
          potentials[n] - potentials[before] +
          2 * spacing * barrier.along(axis)[n] / (monitor[first + n] + monitor[first + before]);
    }
  }
  return true;
}

template bool Steering::residuals(double, const Points<double>&, const Profile<double>&,
                                  Profile<double>&) const;
template bool Steering::residuals(double, const Points<Dual>&, const Profile<Dual>&,
                                  Profile<Dual>&) const;

/// The share beta is that of the line with the most features. Of all lines together, it would ask
/// too much of the few that cross a small feature.
coupled::MonitorLaw::Survey Steering::survey(double time, const Points<double>& nodes) const {
  const auto largest_mean = [this, widths = rises(nodes.x, nodes.y)](const Column<double>& values) {
    double largest = 0;
    for (const int axis : {0, 1}) {
      Column<double> sums(grid_.size(1 - axis));
      for (int n = 0; n < grid_.count(); ++n) {
        const int edge = axis * grid_.count() + n;
        if (grid_.after(n, axis) != n)
          sums[grid_.index(n, 1 - axis)] += widths[edge] * values[edge];
      }
      largest = std::max(largest, largest_of(sums) / model_.domain.width(axis));
    }
    return largest;
  };
  return {time, measures(time, nodes), largest_mean, largest_of};
}

void Steering::calibrate(double time, const Points<double>& nodes, const Column<double>& units) {
  if (law_.has_goal()) law_.calibrate(survey(time, nodes), units);
}

void Steering::follow(double time, const Points<double>& nodes, const Column<double>& units) {
  if (law_.has_goal()) law_.follow(survey(time, nodes), units);
}

void Steering::check(double time, const Points<double>& nodes) const {
  if (law_.formula()) law_.check(model_.frozen_time.value_or(time), middles(nodes));
}

}  // namespace kinemesh::plane
