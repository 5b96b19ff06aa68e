#include "coupled/plane/elements.hpp"

#include <algorithm>

#include "coupled/plane/sources.hpp"

namespace kinemesh::plane {
namespace {

/// Gradient weights see a graph whose height is this share of the domain's size. A steeper one
/// would leave too few nodes in a front, which then drifts, since the weights do not conserve.
constexpr double relief = 0.1;

template <class Number>
Number arc_of(const Pair<Number>& steepness) {
  return sqrt(1 + relief * relief * dot(steepness, steepness));
}

/// The nodes, and then the middles of the edges.
template <class Number>
Points<Number> rim_points(const Triangulation& mesh, Points<Number> points) {
  const auto extend = [&](Column<Number>& values) {
    values.reserve(values.size() + mesh.edges.size());
    for (const auto [a, b] : mesh.edges) values.push_back(0.5 * (values[a] + values[b]));
  };
  extend(points.x);
  extend(points.y);
  std::for_each(points.values.begin(), points.values.end(), extend);
  return points;
}

/// The terms of the equations, wherever the triangles need them.
template <class Number>
struct TermValues {
  TermValues(const coupled::HostTerms& terms, const Triangulation& mesh, double time,
             const Points<Number>& nodes) {
    const Points<Number> rim = rim_points(mesh, nodes);
    flux = terms.flux()(time, rim);
    diffusion = terms.diffusion()(time, rim);
    sources = tested_sources(terms, mesh, time, nodes);
    for (int side = 0; side < side_count; ++side)
      wall_data[side] = terms.wall_data(side)(time, chosen(rim, mesh.wall_points[side]));
  }

  Columns<Number> flux;
  Columns<Number> diffusion;
  Columns<Number> sources;
  std::array<Columns<Number>, side_count> wall_data;
};

}  // namespace

/// What one unknown contributes in one triangle. Its residual R is tested with w hat (1, -grad u),
/// where w is the gradient weight; the three parts go to a node's value and its position.
template <class Number>
class Elements::Assembly {
 public:
  Assembly(const Elements& method, const TermValues<Number>& terms, const Points<Number>& nodes,
           int triangle, int unknown, double unit)
      : method_(method),
        terms_(terms),
        number_(triangle),
        triangle_(method.mesh_.triangles[triangle]),
        c_(unknown),
        is_weighted_(method.model_.form == coupled::Method::gwmfe),
        per_slope_(method.model_.domain.length() / unit),
        factor_(method.model_.span / (unit * method.model_.domain.area())),
        slope_(slope_in(triangle_, nodes, unknown)),
        steepness_(per_slope_ * slope_),
        arc_(is_weighted_ ? arc_of(steepness_) : Number(1)) {
    for (int k = 0; k < 3; ++k) {
      normals_[k] = turned_right(place(nodes, triangle_.nodes[(k + 1) % 3]) -
                                 place(nodes, triangle_.nodes[k]));
    }
  }

  void add_to(const Profile<Number>& rates, Profile<Number>& residuals) {
    test_change(rates);
    test_flow();
    for (int k = 0; k < 3; ++k)
      triangle_.walls[k] == no_wall ? add_kink(k, residuals) : test_wall(k);
    const Number weight = factor_ / arc_;
    for (int k = 0; k < 3; ++k) {
      const Number weighted = weight * tested_[k];
      residuals.fields[c_][triangle_.nodes[k]] += weighted;
      plane::add_to(residuals, triangle_.nodes[k], -weighted * steepness_);
    }
  }

 private:
  /// The change of u at a point at rest, less the source.
  void test_change(const Profile<Number>& rates) {
    const Number area = 0.5 * cross(normals_[0], normals_[1]);
    std::array<Number, 3> changes;
    for (int k = 0; k < 3; ++k) {
      const int node = triangle_.nodes[k];
      changes[k] = rates.fields[c_][node] - dot(slope_, place(rates, node));
    }
    const Number sum = changes[0] + changes[1] + changes[2];
    for (int k = 0; k < 3; ++k)
      tested_[k] = area * ((sum + changes[k]) / 12 - terms_.sources[c_][3 * number_ + k]);
  }

  Pair<Number> flow(int point) const {
    return pair_of(terms_.flux, c_, point) - scaled(pair_of(terms_.diffusion, c_, point), slope_);
  }

  /// The divergence of flux - diffusion grad u, by parts. Simpson's rule on the edges and the mean
  /// of their middles are exact for a quadratic flow.
  void test_flow() {
    std::array<Pair<Number>, 3> in_middles;
    for (int k = 0; k < 3; ++k) in_middles[k] = flow(triangle_.middles[k]);
    const Pair<Number> sum = in_middles[0] + in_middles[1] + in_middles[2];
    for (int k = 0; k < 3; ++k) {
      const int before = (k + 2) % 3;
      tested_[k] +=
          (dot(normals_[(k + 1) % 3], sum - flow(triangle_.nodes[k])) +
           2 * (dot(normals_[k], in_middles[k]) + dot(normals_[before], in_middles[before]))) /
          6;
    }
  }

  /// Calls take(k, mean) for both ends of an edge, with the mean of f(point) times that end's hat.
  template <class Function, class Take>
  void test_edge(int edge, const Function& f, const Take& take) const {
    const Number middle = f(triangle_.middles[edge]);
    for (const int k : {edge, (edge + 1) % 3}) take(k, (f(triangle_.nodes[k]) + 2 * middle) / 6);
  }

  /// Across an edge the slope m along the normal jumps, which makes the diffusion a line source.
  /// Rounding the kink off gives its products with the test functions as the integrals of
  /// w (1, -grad u) over m. This side adds their primitives at its own m.
  void add_kink(int edge, Profile<Number>& residuals) const {
    const Number length = sqrt(dot(normals_[edge], normals_[edge]));
    const Pair<Number> normal = (1 / length) * normals_[edge];
    const Number across = dot(steepness_, normal);
    const Pair<Number> along = steepness_ - across * normal;
    const Number first = is_weighted_ ? asinh(relief * across / arc_of(along)) / relief : across;
    const Number second = is_weighted_ ? arc_ / (relief * relief) : 0.5 * across * across;
    const Pair<Number> pull = second * normal + first * along;
    const Pair<Number> shares = ((factor_ / per_slope_) * length) * scaled(normal, normal);
    test_edge(
        edge, [&](int point) { return dot(shares, pair_of(terms_.diffusion, c_, point)); },
        [&](int k, const Number& diffusion) {
          residuals.fields[c_][triangle_.nodes[k]] += diffusion * first;
          plane::add_to(residuals, triangle_.nodes[k], -diffusion * pull);
        });
  }

  /// A wall's outflow stands in for that which the triangle's own slope gives.
  void test_wall(int edge) {
    const int side = triangle_.walls[edge];
    const WallCondition condition = method_.terms_.condition(c_, side);
    if (condition == WallCondition::value) return;
    const std::vector<int>& points = method_.mesh_.wall_points[side];
    const Pair<Number>& normal = normals_[edge];
    const Number length = sqrt(dot(normal, normal));
    const auto excess = [&](int point) {
      const auto index = std::lower_bound(points.begin(), points.end(), point) - points.begin();
      const Number datum = length * terms_.wall_data[side][c_][index];
      if (condition == WallCondition::flux) return datum - dot(flow(point), normal);
      return terms_.diffusion[2 * c_ + side / 2][point] * (dot(slope_, normal) - datum);
    };
    test_edge(edge, excess, [&](int k, const Number& outflow) { tested_[k] += outflow; });
  }

  const Elements& method_;
  const TermValues<Number>& terms_;
  int number_;
  const Triangle& triangle_;
  int c_;
  bool is_weighted_;
  double per_slope_;
  double factor_;  ///< frees an integral of R of its units
  Pair<Number> slope_;
  Pair<Number> steepness_;               ///< the slope, in units of the field per domain
  Number arc_;                           ///< one over the gradient weight
  std::array<Pair<Number>, 3> normals_;  ///< outward, and as long as their edges
  std::array<Number, 3> tested_;         ///< the integral of R times each hat, without the kinks
};

Elements::Elements(const coupled::Model& model, const coupled::HostTerms& terms)
    : model_(model), terms_(terms), mesh_(Numbering(model.domain.nodes)) {
  for (int side = 0; side < side_count; ++side) {
    std::vector<Formula> slopes;
    for (const Unknown& unknown : model.unknowns) {
      const Formula& data = unknown.boundary.at(side).data;
      slopes.push_back({data.expression.derivative(side < bottom ? "y" : "x"), data.origin});
    }
    wall_slopes_.emplace_back(slopes, model.names, 2);
  }
}

template <class Number>
void Elements::follow_wall_values(double time, const Points<Number>& nodes,
                                  const Column<double>& units, Profile<Number>& residuals) const {
  for (int side = 0; side < side_count; ++side) {
    const std::vector<int>& wall = terms_.wall_nodes(side);
    const Columns<Number> slopes = wall_slopes_[side](time, chosen(nodes, wall));
    for (int c = 0; c < terms_.count(); ++c) {
      if (terms_.condition(c, side) != WallCondition::value) continue;
      for (std::size_t k = 0; k < wall.size(); ++k) {
        residuals.along(1 - side / 2)[wall[k]] +=
            (model_.domain.length() / units[c]) * slopes[c][k] * residuals.fields[c][wall[k]];
      }
    }
  }
}

template <class Number>
void Elements::add(double time, const Points<Number>& nodes, const Profile<Number>& rates,
                   const Column<double>& units, Profile<Number>& residuals) const {
  const TermValues<Number> values(terms_, mesh_, time, nodes);
  for (int c = 0; c < terms_.count(); ++c) {
    for (int t = 0; t < static_cast<int>(mesh_.triangles.size()); ++t)
      Assembly<Number>(*this, values, nodes, t, c, units[c]).add_to(rates, residuals);
  }
  follow_wall_values(time, nodes, units, residuals);
}

template void Elements::add(double, const Points<double>&, const Profile<double>&,
                            const Column<double>&, Profile<double>&) const;
template void Elements::add(double, const Points<Dual>&, const Profile<Dual>&,
                            const Column<double>&, Profile<Dual>&) const;

void Elements::check(double time, const Points<double>& nodes) const {
  check_sources(terms_, mesh_, time, nodes);
}

}  // namespace kinemesh::plane
