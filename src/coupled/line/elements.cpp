#include "coupled/line/elements.hpp"

#include "kernels/formula/quadrature.hpp"

namespace kinemesh::line {
namespace {

constexpr int gauss_count = 3;

/// Point k of cell j has the index gauss_count j + k.
template <class Number>
Points<Number> gauss_points(const Shape<Number>& shape) {
  const auto spread = [&](const Column<Number>& at_nodes) {
    Column<Number> result;
    result.reserve(gauss_count * shape.widths.size());
    for (std::size_t j = 0; j < shape.widths.size(); ++j) {
      for (int k = 0; k < gauss_count; ++k)
        result.push_back(at_nodes[j] +
                         gauss_point(gauss_count, k).place * (at_nodes[j + 1] - at_nodes[j]));
    }
    return result;
  };
  Points<Number> points{spread(shape.nodes.x), {}};
  for (std::size_t c = 0; c < shape.slopes.size(); ++c) {
    points.values.push_back(spread(shape.nodes.values[c]));
    Column<Number>& slopes = points.slopes.emplace_back();
    slopes.reserve(points.x.size());
    for (const Number& slope : shape.slopes[c]) slopes.insert(slopes.end(), gauss_count, slope);
  }
  return points;
}

}  // namespace

/// The residuals that one unknown contributes. They are in the unknown's own units, times
/// span / (unit length), so that the nodes' equations can sum over the unknowns.
template <class Number>
class Elements::Assembly {
 public:
  Assembly(const Elements& method, const Equations& equations, const Shape<Number>& shape,
           const Profile<Number>& rates, int unknown, double unit, Profile<Number>& residuals)
      : method_(method),
        equations_(equations),
        shape_(shape),
        rates_(rates),
        c_(unknown),
        unit_(unit),
        factor_(method.span_ / (unit * method.length_)),
        of_values_(residuals.fields[unknown]),
        of_nodes_(residuals.x) {
    for (const Number& slope : shape.slopes[c_]) {
      slopes_.push_back(slope * (method.length_ / unit));
      arcs_.push_back(method.is_weighted_ ? sqrt(1 + slopes_.back() * slopes_.back()) : Number(1));
    }
  }

  Number weight(int cell) const { return factor_ / arcs_[cell]; }

  /// The residual within a cell, tested with the hat functions of its two ends.
  void add_cell(int j, const Points<Number>& points, const Equations::TermValues<Number>& inside,
                const Equations::TermValues<Number>& at_nodes) {
    const Number& slope = shape_.slopes[c_][j];
    const auto change = [&](int i) { return rates_.fields[c_][i] - slope * rates_.x[i]; };
    const auto flow = [&](const Equations::TermValues<Number>& terms, const Column<Number>& x,
                          int p) {
      return equations_.section(x[p]) * (terms.flux[c_][p] - terms.diffusion[c_][p] * slope);
    };
    Number tested[2] = {-flow(at_nodes, shape_.nodes.x, j), flow(at_nodes, shape_.nodes.x, j + 1)};
    const Number changes[2] = {change(j), change(j + 1)};
    for (int k = 0; k < gauss_count; ++k) {
      const int p = gauss_count * j + k;
      const auto [s, share] = gauss_point(gauss_count, k);
      const Number excess = (1 - s) * changes[0] + s * changes[1] - inside.source[c_][p];
      const Number mass = shape_.widths[j] * equations_.section(points.x[p]) * excess;
      const Number passing = flow(inside, points.x, p);
      tested[0] += share * ((1 - s) * mass + passing);
      tested[1] += share * (s * mass - passing);
    }
    for (const int end : {0, 1}) {
      const Number weighted = weight(j) * tested[end];
      of_values_[j + end] += weighted;
      of_nodes_[j + end] -= slopes_[j] * weighted;
    }
  }

  /// D u_xx is a point mass at each kink. Rounding the kink off gives its products with the test
  /// functions as jumps of the weight's first two moments in the slope.
  void add_kinks(const Equations::TermValues<Number>& at_nodes) {
    const Links& links = shape_.links;
    Column<Number> firsts = slopes_;
    Column<Number> seconds = arcs_;
    for (int j = 0; j < links.cells; ++j) {
      if (method_.is_weighted_) firsts[j] = asinh(slopes_[j]);
      if (!method_.is_weighted_) seconds[j] = 0.5 * slopes_[j] * slopes_[j];
    }
    for (int i = 0; i < links.cells; ++i) {
      const Number diffusion = (factor_ * unit_ / method_.length_) *
                               equations_.section(shape_.nodes.x[i]) * at_nodes.diffusion[c_][i];
      of_values_[i] -= diffusion * (firsts[i] - firsts[links.left(i)]);
      of_nodes_[i] += diffusion * (seconds[i] - seconds[links.left(i)]);
    }
  }

  /// A wall's outflow stands in for that which the cell's own slope gives.
  void open_walls(const Equations::TermValues<Number>& at_nodes) {
    if (shape_.links.periodic) return;
    for (const int side : {0, 1}) {
      const int i = side * shape_.links.cells;
      const Number flow =
          at_nodes.flux[c_][i] - at_nodes.diffusion[c_][i] * shape_.slopes[c_][i - side];
      of_values_[i] -=
          (2 * side - 1.0) * weight(i - side) * equations_.section(shape_.nodes.x[i]) * flow;
    }
  }

  /// Viscosity and a spring in each cell's width or, with gradient weights, its length on the
  /// graph.
  void add_penalties() {
    // Near an axis the cross-section vanishes, and would let cells close unopposed.
    const double near_axis =
        equations_.section(method_.length_ / shape_.links.cells) - equations_.section(0.0);
    for (int j = 0; j < shape_.links.cells; ++j) {
      const Number section = equations_.section(0.5 * (shape_.nodes.x[j] + shape_.nodes.x[j + 1]));
      penalise(j, section, 1 / arcs_[j], method_.is_weighted_ ? slopes_[j] / arcs_[j] : Number(0));
      if (near_axis > 0) penalise(j, near_axis, 1, 0);
    }
  }

 private:
  /// Acts on the cell's length along a direction in the plane of x and the unknown.
  void penalise(int j, const Number& weight, const Number& cosine, const Number& sine) {
    const Number length = shape_.widths[j] / (method_.length_ * cosine);
    const Number growth =
        (method_.span_ / method_.length_) * cosine * (rates_.x[j + 1] - rates_.x[j]) +
        (method_.span_ / unit_) * sine * (rates_.fields[c_][j + 1] - rates_.fields[c_][j]);
    const Number force = weight * (method_.viscosity_ * growth - method_.spring_ / length) / length;
    of_nodes_[j] -= force * cosine;
    of_nodes_[j + 1] += force * cosine;
    of_values_[j] -= force * sine;
    of_values_[j + 1] += force * sine;
  }

  const Elements& method_;
  const Equations& equations_;
  const Shape<Number>& shape_;
  const Profile<Number>& rates_;
  int c_;
  double unit_;
  double factor_;
  Column<Number>& of_values_;
  Column<Number>& of_nodes_;
  Column<Number> slopes_;  ///< in units of the field per domain
  Column<Number> arcs_;    ///< one over the gradient weight
};

Elements::Elements(const Model& model)
    : is_weighted_(model.form == Method::gwmfe),
      moves_(model.moves()),
      length_(model.domain.width(0)),
      span_(model.span),
      viscosity_(model.coupled.viscosity),
      spring_(model.coupled.spring) {}

template <class Number>
void Elements::add(const Equations& equations, const Shape<Number>& shape,
                   const Profile<Number>& rates, const Column<double>& units,
                   Profile<Number>& residuals) const {
  const Points<Number> points = gauss_points(shape);
  const auto inside = equations.terms(shape.time, points);
  const auto at_nodes = equations.terms(shape.time, shape.nodes);
  std::vector<Assembly<Number>> parts;
  parts.reserve(equations.count());
  for (int c = 0; c < equations.count(); ++c) {
    Assembly<Number>& part =
        parts.emplace_back(*this, equations, shape, rates, c, units[c], residuals);
    for (int j = 0; j < shape.links.cells; ++j) part.add_cell(j, points, inside, at_nodes);
    part.add_kinks(at_nodes);
    part.open_walls(at_nodes);
    if (moves_) part.add_penalties();
  }
  equations.close_walls(
      shape, at_nodes, [&](int c, int cell) { return parts[c].weight(cell); }, residuals.fields);
}

template void Elements::add(const Equations&, const Shape<double>&, const Profile<double>&,
                            const Column<double>&, Profile<double>&) const;
template void Elements::add(const Equations&, const Shape<Dual>&, const Profile<Dual>&,
                            const Column<double>&, Profile<Dual>&) const;

}  // namespace kinemesh::line
