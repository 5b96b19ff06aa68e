#include "grid/difference_formulas.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kinemesh {
namespace {

using Rows = std::vector<DifferenceRow>;

/// The nodes or the faces of an axis with walls.
struct Sites {
  int nodes;
  bool are_faces;

  int first() const { return are_faces ? -1 : 0; }
  double place(int index) const {
    return are_faces ? std::clamp(index + 0.5, 0.0, nodes - 1.0) : index;
  }
  /// The same site, counted from the other wall.
  int mirrored(int index) const { return first() + nodes - 1 - index; }
};

int points_at_wall(SchemeOrder scheme, Difference kind) {
  const int order = scheme.order;
  if (order == 2) return kind == Difference::node_slope ? 3 : 2;
  const int points = order == 4 && kind == Difference::face_value ? 4 : order / 2 + 3;
  // On more than five points, these two are unstable in a strong flow.
  const bool carries = kind == Difference::face_value || kind == Difference::node_slope;
  return carries && !scheme.only_measures ? std::min(points, 5) : points;
}

DifferenceRow lagrange_row(const Sites& sources, int first, int count, double at, bool of_slope) {
  std::vector<double> places(count);
  for (int k = 0; k < count; ++k) places[k] = sources.place(first + k);
  return {first, lagrange_weights(places, at, of_slope)};
}

DifferenceRow centred_row(int order, Difference kind) {
  const int count = kind == Difference::node_slope ? order + 1 : order;
  std::vector<double> places(count);
  std::iota(places.begin(), places.end(), (1 - count) / 2.0);
  return {(ends_on_faces(kind) ? 1 : 0) - order / 2,
          lagrange_weights(places, 0, kind != Difference::face_value)};
}

/// The weights of a difference, as those of the rises between its sources.
DifferenceRow of_rises(DifferenceRow row) {
  std::partial_sum(row.weights.begin(), row.weights.end(), row.weights.begin());
  row.weights.pop_back();
  for (double& weight : row.weights) weight = -weight;
  return {row.first + 1, row.weights};
}

/// a + factor b, where both begin at the same wall or further from it.
DifferenceRow plus(DifferenceRow a, double factor, const DifferenceRow& b) {
  const std::size_t offset = b.first - a.first;
  a.weights.resize(std::max(a.weights.size(), offset + b.weights.size()));
  for (std::size_t k = 0; k < b.weights.size(); ++k) a.weights[offset + k] += factor * b.weights[k];
  return a;
}

Rows rows_at_wall(int nodes, SchemeOrder scheme, Difference kind) {
  const Sites sources{nodes, kind == Difference::divergence};
  const Sites results{nodes, ends_on_faces(kind)};
  Rows rows;
  for (int n = 0; n < scheme.reach(); ++n) {
    rows.push_back(lagrange_row(sources, sources.first(), points_at_wall(scheme, kind),
                                results.place(results.first() + n),
                                kind != Difference::face_value));
  }
  return rows;
}

/// What the centred divergences of this order pass through a face, when they are added up.
DifferenceRow flow_through(int face, int order) {
  if (face < 0) return {face, {1}};
  DifferenceRow row = of_rises(centred_row(order, Difference::divergence));
  row.first += face;
  return row;
}

/// Of Gregory's quadrature, with so many corrected nodes at each end.
double gregory_weight(int node, int corrected) {
  constexpr double coefficients[] = {1.0 / 2,    1.0 / 12,  1.0 / 24,
                                     19.0 / 720, 3.0 / 160, 863.0 / 60480};
  double sum = 0;
  double binomial = 1;
  for (int k = node; k < corrected; ++k) {
    sum += coefficients[k] * binomial;
    binomial *= (k + 1.0) / (k + 1 - node);
  }
  return node % 2 == 0 ? 1 - sum : 1 + sum;
}

Rows pointwise_divergences(int nodes, int order, int count) {
  Rows rows = rows_at_wall(nodes, {order}, Difference::divergence);
  for (int node = order / 2; node < count; ++node) {
    rows.push_back(centred_row(order, Difference::divergence));
    rows.back().first += node;
  }
  return rows;
}

/// The last row takes what makes the sum exact. The weights keep that as small as its own error.
Rows divergences_at_wall(int nodes, int order) {
  const int count = points_at_wall({order}, Difference::divergence) - 1;
  Rows rows = pointwise_divergences(nodes, order, count);
  DifferenceRow rest = plus({-1, {-1}}, 1, flow_through(count - 1, order));
  for (int node = 0; node + 1 < count; ++node) {
    rows[node] = plus({-1, {}}, gregory_weight(node, count), rows[node]);
    rest = plus(rest, -1, rows[node]);
  }
  rows.back() = rest;
  return rows;
}

/// A pointwise formula would leave the centre no volume. So the flows through the first faces are
/// taken at the highest order that does not reach across it.
Rows divergences_at_centre(int order) {
  Rows rows;
  for (int node = 0; node < order / 2; ++node) {
    const DifferenceRow outflow = plus({-1, {}}, 1, flow_through(node, 2 * node + 2));
    rows.push_back(plus(outflow, -1, flow_through(node - 1, 2 * node)));
  }
  return rows;
}

/// To see the error of those: pointwise ones, and at the centre the even parabola through the next
/// two.
Rows measuring_divergences_at_centre(int nodes, int order, int power) {
  Rows rows = pointwise_divergences(nodes, order, std::max(3, order / 2));
  const double volume = std::pow(0.5, power + 1) / (power + 1);
  rows[0] = plus(plus({-1, {}}, 4 * volume / 3, rows[1]), -volume / 3 / (1 << power), rows[2]);
  return rows;
}

Rows mirrored(const Rows& rows, const Sites& sources, double sign) {
  Rows result;
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    const int last = row->first + static_cast<int>(row->weights.size()) - 1;
    result.push_back({sources.mirrored(last), {row->weights.rbegin(), row->weights.rend()}});
    for (double& weight : result.back().weights) weight *= sign;
  }
  return result;
}

DifferenceFormula formula_of(const Axis& axis, int order, Difference kind,
                             const std::array<Rows, 2>& at_ends) {
  const int nodes = axis.count;
  if (axis.periodic) return {centred_row(order, kind), {0, nodes}, {0, nodes}, {}, {}};
  const int first = ends_on_faces(kind) ? -1 : 0;
  const auto count = [&](int end) { return static_cast<int>(at_ends.at(end).size()); };
  return {centred_row(order, kind),
          {first, nodes},
          {first + count(0), nodes - count(1)},
          at_ends[0],
          mirrored(at_ends[1], {nodes, kind == Difference::divergence},
                   kind == Difference::face_value ? 1 : -1)};
}

DifferenceFormula of_rises(DifferenceFormula formula) {
  formula.centred = of_rises(formula.centred);
  for (Rows* rows : {&formula.low, &formula.high}) {
    for (DifferenceRow& row : *rows) row = of_rises(row);
  }
  return formula;
}

}  // namespace

std::vector<double> lagrange_weights(const std::vector<double>& places, double at, bool of_slope) {
  std::vector<double> weights;
  for (const double own : places) {
    double value = 1;
    double slope = 0;
    for (const double other : places) {
      if (other == own) continue;
      slope = (slope * (at - other) + value) / (own - other);
      value *= (at - other) / (own - other);
    }
    weights.push_back(of_slope ? slope : value);
  }
  return weights;
}

DifferenceFormulas::DifferenceFormulas(const Axis& axis, SchemeOrder scheme, Centres centres) {
  int order = scheme.order;
  while (order > 2 && !axis.periodic && axis.count < fewest_nodes_for(order)) order -= 2;
  const auto plain = [&](Difference kind) {
    const Rows rows = rows_at_wall(axis.count, {order, scheme.only_measures}, kind);
    return formula_of(axis, order, kind, {rows, rows});
  };
  const auto divergences_at = [&](int end) {
    if (!centres.at_end.at(end)) return divergences_at_wall(axis.count, order);
    return scheme.only_measures && order > 2
               ? measuring_divergences_at_centre(axis.count, order, centres.power)
               : divergences_at_centre(order);
  };
  const DifferenceFormula divergence =
      formula_of(axis, order, Difference::divergence, {divergences_at(0), divergences_at(1)});
  formulas_ = {plain(Difference::face_value), plain(Difference::face_slope),
               plain(Difference::node_slope), divergence, of_rises(divergence)};
}

int fewest_nodes_for(int order) {
  return std::max(3, 2 * (points_at_wall({order}, Difference::divergence) - 1));
}

}  // namespace kinemesh
