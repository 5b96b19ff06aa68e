#include "monitor/smoother.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "grid/domain.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/monitor/monitor.hpp"
#include "monitor/line_smoothing.hpp"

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

}  // namespace

Triple default_passes(Extent nodes, Job job) {
  // In time, a width that shrinks with the cells would spoil the order of the solution.
  const auto along = [job](int count) {
    const double growth = job == Job::evolve ? std::pow((count - 1) / 20.0, 2) : (count - 1) / 40.0;
    return std::round(4 * std::max(1.0, growth));
  };
  return {along(nodes.nx()), along(nodes.ny()), along(nodes.nz())};
}

Smoother::Smoother(Extent nodes, Triple passes, int components) {
  Extent grid = nodes;
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const AxisPlan plan = plan_axis(nodes[axis], passes.at(axis));
    grid = grid.resized(axis, plan.nodes);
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
  mean_.emplace(nodes, nodes, components, [&](int axis, int node) {
    std::map<int, double> weights;
    const int count = nodes.distinct(axis);
    for_each_in_mean(smoothing, count, nodes.periodic(axis), node,
                     [&](int other, double weight) { weights[other] += weight; });
    return weights;
  });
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
    Halo{Halo::mirror}.fill(source);
    kernels::smooth(source, weights_, result);
    std::swap(source, result);
  }
  if (passes_ % 2 == 1) kernels::copy(scratch_, monitor);
}

}  // namespace kinemesh
