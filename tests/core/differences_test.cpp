// The wide formulas are exact for polynomials, and their divergence sums to the walls' difference.
#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "grid/difference_formulas.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

double applied(const DifferenceFormula& formula, int index,
               const std::function<double(int)>& source) {
  const DifferenceRow& row = formula.row_of(index);
  int site = formula.sources_of(index).first;
  double sum = 0;
  for (const double weight : row.weights) sum += weight * source(site++);
  return sum;
}

TEST_CASE("values and slopes are exact for polynomials, up to the walls") {
  const int order = GENERATE(2, 4, 6, 8);
  const int nodes = fewest_nodes_for(order) + GENERATE(0, 1, 7);
  const DifferenceFormulas formulas(Extent(nodes, 1).axis(0), {order, true});
  const auto face = [&](int i) { return std::clamp(i + 0.5, 0.0, nodes - 1.0); };
  for (int degree = 1; degree <= std::min(order - 1, order / 2 + 2); ++degree) {
    CAPTURE(order, nodes, degree);
    const auto value = [&](double at) { return std::pow((at + 1) / nodes, degree); };
    const auto slope = [&](double at) { return degree * value(at) / (at + 1); };
    for (int i = -1; i < nodes; ++i) {
      CHECK(std::abs(applied(formulas[Difference::face_value], i, value) - value(face(i))) < 1e-12);
      CHECK(std::abs(applied(formulas[Difference::face_slope], i, value) - slope(face(i))) < 1e-12);
      if (i < 0) continue;
      CHECK(std::abs(applied(formulas[Difference::node_slope], i, value) - slope(i)) < 1e-12);
    }
  }
}

TEST_CASE("the divergences of any flows add up to what passes the walls") {
  const int order = GENERATE(2, 4, 6);
  const int nodes = fewest_nodes_for(order) + GENERATE(0, 1, 7);
  const bool has_centre = GENERATE(false, true);
  CAPTURE(order, nodes, has_centre);
  const DifferenceFormulas formulas(Extent(nodes, 1).axis(0), {order}, {{has_centre, false}, 1});
  std::mt19937 engine(nodes);
  std::vector<double> flows(nodes + 1);
  for (double& flow : flows) flow = std::uniform_real_distribution(-1.0, 1.0)(engine);
  double sum = 0;
  for (int i = 0; i < nodes; ++i)
    sum += applied(formulas[Difference::divergence], i, [&](int k) { return flows.at(k + 1); });
  CHECK(std::abs(sum - (flows.back() - flows.front())) < 1e-13);
}

}  // namespace
}  // namespace kinemesh::test
