#include "grid/resampler.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <numeric>
#include <optional>

#include "kernels/core/mirror.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh {
namespace {

/// The weight of a source node at `distance`; both lengths count source cells.
double weight_at(Filter filter, double distance, double width) {
  const auto cube = [](double value) { return std::pow(std::max(value, 0.0), 3); };
  if (filter == Filter::tent) return std::max(width - distance, 0.0);
  if (filter == Filter::box) return std::clamp(width + 0.5 - distance, 0.0, 1.0);
  return cube(2 - distance / width) - 4 * cube(1 - distance / width);
}

/// The source nodes of one result, with their weights.
std::map<int, double> weights_of(int result, const Axis& source, int to, Filter filter) {
  const int from = source.count;
  if (from == to) return {{result, 1.0}};
  const double centre = static_cast<double>(result) * (from - 1) / (to - 1);
  const double width = std::max(1.0, (from - 1.0) / (to - 1));
  std::map<int, double> weights;
  for (auto k = static_cast<int>(centre - 2 * width) - 1; k <= centre + 2 * width; ++k) {
    const double weight = weight_at(filter, std::abs(k - centre), width);
    if (weight > 0) weights[k == from - 1 ? k : source.image(k)] += weight;
  }
  return weights;
}

/// The image of a source row that is nearest to a row of the result, as a Window holds it.
int unwrapped(int row, Extent from, double share_of_way) {
  const int period = from.ny() - 1;
  const double laps = share_of_way - static_cast<double>(row) / period;
  return std::abs(laps) > 0.5 ? row + (laps > 0 ? period : -period) : row;
}

}  // namespace

Resampler::Pass Resampler::plan(int axis, Extent from, Extent to, const Weights& weights) {
  const int count = to[axis];
  const bool goes_on = from.periodic(axis) && !from.axis(axis).wraps();
  std::vector<std::map<int, double>> rows;
  int width = 1;
  for (int n = 0; n < count; ++n) {
    auto& row = rows.emplace_back(weights(axis, n));
    double sum = 0;
    for (const auto& entry : row) sum += entry.second;
    for (auto& entry : row) entry.second /= sum;
    width = std::max(width, static_cast<int>(row.size()));
  }
  std::vector<int> index;
  std::vector<double> weight;
  for (int k = 0; k < width; ++k) {
    for (int n = 0; n < count; ++n) {
      const auto& row = rows[n];
      const bool is_padding = k >= static_cast<int>(row.size());
      const auto entry = std::next(row.begin(), is_padding ? 0 : k);
      index.push_back(goes_on ? unwrapped(entry->first, from, n / (count - 1.0)) : entry->first);
      weight.push_back(is_padding ? 0 : entry->second);
    }
  }
  Pass pass{axis, upload("resampler::index", {count, width}, index),
            upload("resampler::weight", {count, width}, weight)};
  if (axis == 1) pass.rows = std::move(index);
  return pass;
}

Resampler::Resampler(Extent from, Extent to, int components, Filter filter)
    : Resampler(from, to, components, [&](int axis, int node) {
        return weights_of(node, from.axis(axis), to[axis], filter);
      }) {}

Resampler::Resampler(Extent from, Extent to, int components, const Weights& weights) {
  std::vector<int> axes(from.dimensions());
  std::iota(axes.begin(), axes.end(), 0);
  // The pass along i gathers, and is the slower one; it runs on the grid with fewer rows. But wide
  // windows should get their rows shortened.
  if (from.ny() >= to.ny() && !needs_wide_windows(to)) std::reverse(axes.begin(), axes.end());
  Extent reached = from;
  for (const int axis : axes) {
    Pass& pass = passes_.emplace_back(plan(axis, reached, to, weights));
    reached = reached.resized(axis, to[axis]);
    if (axis != axes.back()) pass.result = Array<>("resampler::halfway", reached, components);
  }
}

void Resampler::apply(ConstField source, Field result) const {
  for (const Pass& pass : passes_) {
    const Field target = &pass == &passes_.back() ? result : Field(pass.result);
    const auto wanted = [&](const Axis& readers) {
      Span rows{INT_MAX, INT_MIN};
      for (std::size_t first = 0; first < pass.rows.size(); first += readers.count) {
        const auto [lowest, highest] =
            std::minmax_element(&pass.rows[first] + readers.begin, &pass.rows[first] + readers.end);
        rows = {std::min(rows.first, *lowest), std::max(rows.end, *highest + 1)};
      }
      return source.extent().padded().with(1, rows);
    };
    std::optional<Window<double>> window;
    if (pass.axis == 1)
      window.emplace(source, source.periodic(1) ? source.ny() - 1 : 0, target.extent(), wanted);
    kernels::apply_along(pass.axis, {pass.index, pass.weight}, window ? *window : source, target);
    source = target;
  }
}

}  // namespace kinemesh
