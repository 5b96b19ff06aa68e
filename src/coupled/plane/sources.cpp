#include "coupled/plane/sources.hpp"

#include <algorithm>

namespace kinemesh::plane {
namespace {

struct QuadraturePoint {
  std::array<double, 3> hats;
  double weight;
};

/// Dunavant's rule of degree 8. Nodes that move to lessen the residual would seek out the errors
/// of a coarser one. No point lies on an edge, where a source may be singular.
std::vector<QuadraturePoint> quadrature_rule() {
  const QuadraturePoint orbits[] = {
      {{1.0 / 3, 1.0 / 3, 1.0 / 3}, 0.144315607677787},
      {{0.081414823414554, 0.459292588292723, 0.459292588292723}, 0.095091634267285},
      {{0.170569307751760, 0.170569307751760, 0.658861384496480}, 0.103217370534718},
      {{0.050547228317031, 0.050547228317031, 0.898905543365938}, 0.032458497623198},
      {{0.008394777409958, 0.263112829634638, 0.728492392955404}, 0.027230314174435}};
  std::vector<QuadraturePoint> rule;
  for (QuadraturePoint point : orbits) {
    do {
      rule.push_back(point);
    } while (std::next_permutation(point.hats.begin(), point.hats.end()));
  }
  return rule;
}

const std::vector<QuadraturePoint>& quadrature() {
  static const std::vector<QuadraturePoint> rule = quadrature_rule();
  return rule;
}

/// Calls visit(points) with the quadrature points of a few triangles at a time, which keeps them in
/// the cache. Only what the sources read is filled in.
template <class Number, class Visit>
void for_each_batch(const coupled::Formulas& sources, const Triangulation& mesh,
                    const Points<Number>& nodes, const Visit& visit) {
  constexpr std::ptrdiff_t batch = 16;
  const int fields = static_cast<int>(nodes.values.size());
  Points<Number> points{{}, Columns<Number>(fields), Columns<Number>(2 * fields)};
  for (auto first = mesh.triangles.begin(); first != mesh.triangles.end();) {
    const auto last = first + std::min(batch, mesh.triangles.end() - first);
    const std::size_t count = (last - first) * quadrature().size();
    const auto spread = [&](const Column<Number>& values, Column<Number>& result) {
      result.resize(count);
      auto next = result.begin();
      for (auto triangle = first; triangle != last; ++triangle) {
        const auto [a, b, c] = triangle->nodes;
        for (const auto& [hats, weight] : quadrature())
          *next++ = hats[0] * values[a] + hats[1] * values[b] + hats[2] * values[c];
      }
    };
    spread(nodes.x, points.x);
    spread(nodes.y, points.y);
    for (int c = 0; c < fields; ++c) {
      if (sources.reads_value(c)) spread(nodes.values[c], points.values[c]);
      if (!sources.reads_slopes(c)) continue;
      for (const int axis : {0, 1}) points.slopes[2 * c + axis].clear();
      for (auto triangle = first; triangle != last; ++triangle) {
        const Pair<Number> slope = slope_in(*triangle, nodes, c);
        for (const int axis : {0, 1}) {
          Column<Number>& slopes = points.slopes[2 * c + axis];
          slopes.insert(slopes.end(), quadrature().size(), slope[axis]);
        }
      }
    }
    visit(points);
    first = last;
  }
}

}  // namespace

template <class Number>
Columns<Number> tested_sources(const coupled::HostTerms& terms, const Triangulation& mesh,
                               double time, const Points<Number>& nodes) {
  Columns<Number> result(terms.count());
  for (Column<Number>& means : result) means.reserve(3 * mesh.triangles.size());
  for_each_batch(terms.source(), mesh, nodes, [&](const Points<Number>& points) {
    const Columns<Number> sources = terms.source()(time, points);
    for (int c = 0; c < terms.count(); ++c) {
      for (auto source = sources[c].begin(); source != sources[c].end();) {
        std::array<Number, 3> means{};
        for (const auto& [hats, weight] : quadrature()) {
          for (int k = 0; k < 3; ++k) means[k] += weight * hats[k] * *source;
          ++source;
        }
        result[c].insert(result[c].end(), means.begin(), means.end());
      }
    }
  });
  return result;
}

template Columns<double> tested_sources(const coupled::HostTerms&, const Triangulation&, double,
                                        const Points<double>&);
template Columns<Dual> tested_sources(const coupled::HostTerms&, const Triangulation&, double,
                                      const Points<Dual>&);

void check_sources(const coupled::HostTerms& terms, const Triangulation& mesh, double time,
                   const Points<double>& nodes) {
  for_each_batch(terms.source(), mesh, nodes, [&](const Points<double>& points) {
    terms.source().checked(Allowed::finite, time, points);
  });
}

}  // namespace kinemesh::plane
