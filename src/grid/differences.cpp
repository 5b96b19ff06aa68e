#include "grid/differences.hpp"

#include <algorithm>
#include <climits>
#include <numeric>

#include "kernels/core/mirror.hpp"

namespace kinemesh {

Differences::Formula Differences::upload_formula(const DifferenceFormula& formula, Difference kind,
                                                 int axis) {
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
  line.results = formula.results;
  if (formula.low.empty()) return result;

  constexpr int lanes = kernels::results_near_walls;
  if (axis == 0 && formula.results.size() >= 2 * lanes + 4)
    line.inner = {formula.results.first + lanes, formula.results.end - lanes};
  const Span ends[] = {{line.results.first, line.inner.first}, {line.inner.end, line.results.end}};
  // The two formulas on the faces serve in one kernel, and so are as wide as each other.
  int width = ends_on_faces(kind) ? kernels::width_near_walls(line.width) : 2;
  Span sources{INT_MAX, INT_MIN};
  for (const Span& end : ends) {
    Span read{INT_MAX, INT_MIN};
    for (int index = end.first; index < end.end; ++index) {
      const Span own = formula.sources_of(index);
      read = {std::min(read.first, own.first), std::max(read.end, own.end)};
    }
    width = std::max(width, read.size());
    sources = {std::min(sources.first, read.first), std::max(sources.end, read.end)};
  }
  line.windows = {sources.first, sources.end - width};

  const int count = ends[0].size() + ends[1].size();
  std::vector<double> table(static_cast<std::size_t>(count) * (1 + width));
  for (int n = 0; n < count; ++n) {
    const bool is_low = n < ends[0].size();
    const int index = is_low ? ends[0].first + n : ends[1].end - count + n;
    const std::vector<double>& weights = formula.row_of(index).weights;
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    table[n] = is_difference ? 0 : (kind == Difference::face_value ? 1 : sum);
    int place = formula.sources_of(index).first - line.windows[is_low ? 0 : 1];
    for (const double weight : weights) table[++place * count + n] = weight;
  }
  result.near_walls = upload("differences::near_walls", {count, 1 + width}, table);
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
      formulas_.at(axis).push_back(upload_formula(formulas[kind], kind, axis));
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
