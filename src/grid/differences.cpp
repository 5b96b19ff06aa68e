#include "grid/differences.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/core/mirror.hpp"

namespace kinemesh {

Differences::Formula Differences::upload_formula(const DifferenceFormula& formula,
                                                 Difference kind) {
  const bool is_difference =
      kind != Difference::face_value && kind != Difference::divergence_of_rises;
  Formula result;
  kernels::LineFormula& line = result.on_device;
  // The kernels take at least two weights.
  line.first = formula.centred.first;
  line.width = std::max<int>(2, formula.centred.weights.size());
  std::copy(formula.centred.weights.begin(), formula.centred.weights.end(), line.weights);
  line.is_difference = is_difference;
  line.inner = formula.inner;
  line.first_result = formula.results.first;
  if (formula.low.empty()) return result;

  // The two formulas on the faces serve in one kernel, and so are as wide as each other.
  std::size_t width = ends_on_faces(kind) ? kernels::width_near_walls(line.width) : 2;
  for (const auto* rows : {&formula.low, &formula.high}) {
    for (const DifferenceRow& row : *rows) width = std::max(width, row.weights.size());
  }
  std::vector<double> table;
  for (const auto* rows : {&formula.low, &formula.high}) {
    for (auto [first, weights] : *rows) {
      // Shorter rows are padded on the side away from their wall.
      const std::size_t lack = width - weights.size();
      weights.insert(rows == &formula.low ? weights.end() : weights.begin(), lack, 0);
      const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
      table.push_back(rows == &formula.low ? first : first - static_cast<int>(lack));
      table.push_back(is_difference ? 0 : (kind == Difference::face_value ? 1 : sum));
      table.insert(table.end(), weights.begin(), weights.end());
    }
  }
  const Extent shape(static_cast<int>(width + 2), static_cast<int>(table.size() / (width + 2)));
  result.near_walls = upload("differences::near_walls", shape, table);
  line.near_walls = result.near_walls;
  return result;
}

Differences::Differences(const Extent& nodes, SchemeOrder scheme,
                         const std::array<Centres, 2>& centres)
    : extent_(nodes.with_ghosts(scheme.reach())) {
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const DifferenceFormulas formulas(nodes.axis(axis), scheme, centres.at(axis));
    for (int n = 0; n <= static_cast<int>(Difference::divergence_of_rises); ++n) {
      const auto kind = static_cast<Difference>(n);
      formulas_.at(axis).push_back(upload_formula(formulas[kind], kind));
    }
  }
}

Box Differences::faces(int axis, Box box) const {
  if (!extent_.periodic(axis) && extent_.axis(axis).holds(0)) box[axis].first = -1;
  return box;
}

void Differences::apply(Difference kind, int axis, ConstField source, Field result,
                        bool on_faces) const {
  Box box = ends_on_faces(kind) ? faces(axis) : extent_.held();
  if (on_faces) box = faces(1 - axis, box);
  kernels::apply_formula(axis, formula(kind, axis), box.times(source.components()), source, result);
}

}  // namespace kinemesh
