#include "grid/resampler.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <numeric>
#include <optional>

#include "kernels/core/mirror.hpp"
#include "kernels/halo/blocks.hpp"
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

/// The node that stands for an index, which may lie beyond a wall or a seam.
int folded(int index, int count, bool periodic) {
  if (index >= 0 && index < count) return index;
  const int period = periodic ? count - 1 : 2 * (count - 1);
  const int place = (index % period + period) % period;
  return periodic ? place : std::min(place, period - place);
}

/// The source nodes of one result, with their weights.
std::map<int, double> weights_of(int result, int from, int to, bool periodic, Filter filter) {
  if (from == to) return {{result, 1.0}};
  const double centre = static_cast<double>(result) * (from - 1) / (to - 1);
  const double width = std::max(1.0, (from - 1.0) / (to - 1));
  std::map<int, double> weights;
  for (auto k = static_cast<int>(centre - 2 * width) - 1; k <= centre + 2 * width; ++k) {
    const double weight = weight_at(filter, std::abs(k - centre), width);
    if (weight > 0) weights[folded(k, from, periodic)] += weight;
  }
  return weights;
}

/// The image of a source row that is nearest to a row of the result, as a Window holds it.
int unwrapped(int row, Extent from, double share_of_way) {
  const int period = from.ny - 1;
  const double laps = share_of_way - static_cast<double>(row) / period;
  return from.periodic_j && std::abs(laps) > 0.5 ? row + (laps > 0 ? period : -period) : row;
}

/// The rows that each rank reads, given those of each row of the result.
std::vector<Box> sources_by_rank(const std::vector<int>& index, int columns, Extent to) {
  std::vector<Box> sources;
  for (int rank = 0; rank < to.ranks()->count(); ++rank) {
    const Extent block = to.blocks->on_rank(to, rank);
    Box box{-1, columns + 1, INT_MAX, INT_MIN};
    for (std::size_t first = 0; first < index.size(); first += to.ny) {
      for (int j = block.begin(1); j < block.end(1); ++j) {
        box.j0 = std::min(box.j0, index[first + j]);
        box.j1 = std::max(box.j1, index[first + j] + 1);
      }
    }
    sources.push_back(block.held_rows() > 0 ? box : Box{-1, columns + 1});
  }
  return sources;
}

bool has_idle_ranks(Extent nodes) {
  if (!nodes.is_divided()) return false;
  const std::vector<int>& cuts = nodes.blocks->cuts();
  return std::adjacent_find(cuts.begin(), cuts.end()) != cuts.end();
}

}  // namespace

Resampler::Pass Resampler::plan(int axis, Extent from, Extent to, const Weights& weights) {
  const int count = to[axis];
  const bool crosses_blocks = axis == 1 && from.is_divided();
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
      index.push_back(crosses_blocks ? unwrapped(entry->first, from, n / (count - 1.0))
                                     : entry->first);
      weight.push_back(is_padding ? 0 : entry->second);
    }
  }
  Pass pass{axis, upload("resampler::index", {count, width}, index),
            upload("resampler::weight", {count, width}, weight)};
  if (crosses_blocks) pass.sources = sources_by_rank(index, from.nx, to);
  return pass;
}

Resampler::Resampler(Extent from, Extent to, int components, Filter filter)
    : Resampler(from, to, components, [&](int axis, int node) {
        return weights_of(node, from[axis], to[axis], from.periodic(axis), filter);
      }) {}

Resampler::Resampler(Extent from, Extent to, int components, const Weights& weights) {
  std::vector<int> axes(from.is_solid() ? 3 : 2);
  std::iota(axes.begin(), axes.end(), 0);
  // The pass along i gathers, and is the slower one; it runs on the grid with fewer rows. But a
  // rank that draws on many blocks should get their rows shortened.
  if (from.ny >= to.ny && !has_idle_ranks(to)) std::reverse(axes.begin(), axes.end());
  Extent reached = from;
  for (const int axis : axes) {
    Pass& pass = passes_.emplace_back(plan(axis, reached, to, weights));
    reached = reached.resized_along(axis, to[axis]);
    if (axis != axes.back()) pass.result = Array<>("resampler::halfway", reached, components);
  }
}

void Resampler::apply(ConstField source, Field result) const {
  for (const Pass& pass : passes_) {
    const Field target = &pass == &passes_.back() ? result : Field(pass.result);
    std::optional<Window<double>> window;
    if (!pass.sources.empty())
      window.emplace(source, source.periodic(1) ? source.ny() - 1 : 0,
                     [&](int rank) { return pass.sources[rank]; });
    kernels::apply_along(pass.axis, {pass.index, pass.weight}, window ? *window : source, target);
    source = target;
  }
}

}  // namespace kinemesh
