#include "coupled/line/blow_up.hpp"

#include <algorithm>
#include <cmath>

namespace kinemesh::line {

std::optional<BlowUp> blow_up_of(const Model& model, const Shape<double>& shape,
                                 const Profile<double>& rates, int field, double first_size) {
  const Unknown& unknown = model.unknowns[field];
  if (!unknown.diffuses() && !unknown.terms.has(Role::source)) return std::nullopt;
  const Column<double>& u = shape.nodes.values[field];
  const int top = peak_of(u);
  const auto given_at = [&](Side side, double value) {
    return unknown.boundary.at(side).kind == WallCondition::value ? value : 0;
  };
  const Column<double> levels{first_size, given_at(left, u.front()), given_at(right, u.back())};
  if (std::abs(u[top]) < 1.2 * magnitude_of(levels)) return std::nullopt;

  const double elapsed = shape.time - model.start_time();
  const double rise = rates.fields[field][top] - rates.x[top] * shape.nodes.slopes[field][top];
  const double time_of_growth = range_of(u) / (std::copysign(1.0, u[top]) * rise);
  if (!(time_of_growth > 0 && time_of_growth < elapsed / 100)) return std::nullopt;

  // A quarter of the cells, growing by one ratio from a tenth of the peak's flank, reach a wall.
  const double flank = range_of(u) / magnitude_of(shape.slopes[field]);
  const double length = shape.nodes.x.back() - shape.nodes.x.front();
  const double logarithm = std::log(std::max(2.0, 10 * length / flank));
  const double ratio = std::exp(logarithm / (0.25 * shape.links.cells));
  return BlowUp{time_of_growth, std::max(0.5, 1 / (ratio - 1))};
}

}  // namespace kinemesh::line
