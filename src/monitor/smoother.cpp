#include "monitor/smoother.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "grid/domain.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/monitor/monitor.hpp"

namespace kinemesh {
namespace {

constexpr double most_direct_passes = 8;

/// The grid on which one axis is filtered, and the passes that it takes there.
struct AxisPlan {
  int nodes;
  double passes;
};

AxisPlan plan_axis(int nodes, double passes) {
  if (passes <= most_direct_passes) return {nodes, passes};
  const int cells =
      std::max(fewest_nodes - 1, static_cast<int>(std::ceil((nodes - 1) / std::sqrt(passes / 4))));
  const double squared_spacing = std::pow((nodes - 1.0) / cells, 2);
  // Variances add: 1/2 for a pass, 1/6 for the tent on the way down, 1/3 for the spline back.
  const double left = (passes + 1.0 / 3) / squared_spacing - 1;
  constexpr double enough_to_flatten = 16;  // only a grid of very few nodes is left with more
  return {cells + 1, std::min(left, enough_to_flatten)};
}

/// Soheili and Ameri's weights. They end at a wall, and go on across a seam.
std::map<int, double> mean_weights(const Smoothing& smoothing, Extent nodes, int axis, int node) {
  const int count = nodes.distinct(axis);
  std::map<int, double> weights;
  for (int offset = -smoothing.ip; offset <= smoothing.ip; ++offset) {
    const int other =
        nodes.periodic(axis) ? ((node + offset) % count + count) % count : node + offset;
    if (other >= 0 && other < count)
      weights[other] += std::pow(smoothing.gamma / (smoothing.gamma + 1), std::abs(offset));
  }
  return weights;
}

}  // namespace

Triple default_passes(Extent nodes, Job job) {
  // In time, a width that shrinks with the cells would spoil the order of the solution.
  const auto along = [job](int count) {
    const double growth = job == Job::evolve ? std::pow((count - 1) / 20.0, 2) : (count - 1) / 40.0;
    return std::round(4 * std::max(1.0, growth));
  };
  return {along(nodes.nx), along(nodes.ny), along(nodes.nz)};
}

Smoother::Smoother(Extent nodes, Triple passes, int components) {
  Extent grid = nodes;
  for (int axis = 0; axis < (nodes.is_solid() ? 3 : 2); ++axis) {
    const AxisPlan plan = plan_axis(nodes[axis], passes.at(axis));
    grid = grid.resized_along(axis, plan.nodes);
    weights_.at(axis) = plan.passes;
    passes_ = std::max(passes_, static_cast<int>(std::ceil(plan.passes)));
  }
  if (passes_ == 0) return;
  for (double& weight : weights_) weight /= 4 * passes_;
  scratch_ = Array<>("smoother::scratch", grid, components);
  if (grid == nodes) return;
  coarse_ = Array<>("smoother::coarse", grid, components);
  to_coarse_.emplace(nodes, grid, components, Filter::tent);
  to_fine_.emplace(grid, nodes, components, Filter::spline);
}

Smoother::Smoother(Extent nodes, const Smoothing& smoothing, int components)
    : Smoother(nodes, smoothing.passes, components) {
  if (smoothing.ip == 0) return;
  mean_.emplace(nodes, nodes, components,
                [&](int axis, int node) { return mean_weights(smoothing, nodes, axis, node); });
}

void Smoother::apply(Field monitor) const {
  if (mean_) mean_->apply(monitor, monitor);
  if (!to_coarse_) return filter(monitor);
  to_coarse_->apply(monitor, coarse_);
  filter(coarse_);
  to_fine_->apply(coarse_, monitor);
}

void Smoother::filter(Field monitor) const {
  Field source = monitor;
  Field result = scratch_;
  for (int pass = 0; pass < passes_; ++pass) {
    kernels::fill_ghosts(source, kernels::Ghosts::mirror);
    kernels::smooth(source, weights_[0], weights_[1], result);
    if (monitor.is_solid()) {
      kernels::fill_ghosts(result, kernels::Ghosts::mirror);
      kernels::smooth_along_k(result, weights_[2], source);
    } else {
      std::swap(source, result);
    }
  }
  if (!monitor.is_solid() && passes_ % 2 == 1) kernels::copy(scratch_, monitor);
}

}  // namespace kinemesh
