#include "grid/spline.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "grid/difference_formulas.hpp"

namespace kinemesh {
namespace {

/// The spline's second derivatives at evenly spaced nodes, of which there are at least four.
std::vector<double> curvatures_of(const std::vector<double>& values) {
  const std::size_t last = values.size() - 1;
  std::vector<double> result(values.size());
  for (std::size_t n = 1; n < last; ++n) result[n] = values[n - 1] - 2 * values[n] + values[n + 1];
  // Without a knot, the second node's is its second difference. Thomas's algorithm finds the rest.
  std::vector<double> upper(values.size());
  for (std::size_t n = 2; n + 1 < last; ++n) {
    upper[n] = 1 / (4 - upper[n - 1]);
    result[n] = upper[n] * (6 * result[n] - result[n - 1]);
  }
  for (std::size_t n = last - 2; n >= 2; --n) result[n] -= upper[n] * result[n + 1];
  result[0] = 2 * result[1] - result[2];
  result[last] = 2 * result[last - 1] - result[last - 2];
  return result;
}

}  // namespace

std::map<int, double> spline_weights(const Axis& axis, double at) {
  const auto cell = static_cast<int>(at);
  if (at == cell) return {{cell, 1.0}};
  // A node's weight falls by 2 - sqrt(3) with each node further off, so these leave 1e-7.
  const int reach = axis.periodic ? std::clamp(axis.distinct() / 2 - 1, 1, 12) : 12;
  const int first = axis.periodic ? cell + 1 - reach : std::max(0, cell + 1 - reach);
  const int end = axis.periodic ? cell + 1 + reach : std::min(axis.count, cell + 1 + reach);
  std::vector<double> places(end - first);
  std::iota(places.begin(), places.end(), first);
  std::vector<double> weights = lagrange_weights(places, at);
  for (std::size_t n = 0; places.size() > 4 && n < places.size(); ++n) {
    std::vector<double> values(places.size());
    values[n] = 1;
    const std::vector<double> curvatures = curvatures_of(values);
    weights[n] = 0;
    for (const int side : {0, 1}) {
      const double share = side == 0 ? cell + 1 - at : at - cell;
      const int node = cell + side - first;
      weights[n] += share * (values[node] + (share * share - 1) * curvatures[node] / 6);
    }
  }
  std::map<int, double> by_node;
  for (int node = first; node < end; ++node)
    by_node[axis.periodic ? axis.image(node) : node] += weights[node - first];
  return by_node;
}

}  // namespace kinemesh
