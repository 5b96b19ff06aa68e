#include "movers/velocity/velocity_step.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/monitor/monitor.hpp"

namespace kinemesh {
namespace {

/// The part of the way in which the density of the nodes changes by no more than a set factor.
/// After that the monitor and the metric are due to be measured again.
double trusted_part(kernels::Interval shares) {
  constexpr double most_growth = 1.3;
  return 1 / std::max({1.0, (shares.highest - 1) / (most_growth - 1),
                       (1 - shares.lowest) / (1 - 1 / most_growth)});
}

}  // namespace

VelocityStep::VelocityStep(const MoverRequest& request, const VelocityLaw& law)
    : widths_{request.domain.width(0), request.domain.width(1), request.domain.width(2)},
      sizing_(law.sizing),
      smoother_(request.domain.nodes, request.smoothing, 1),
      density_("velocity::density", request.domain.nodes),
      shares_("velocity::shares", kernels::cells_of(request.domain.nodes)),
      surplus_("velocity::surplus", shares_.extent()),
      flow_("velocity::flow", request.domain.nodes, request.domain.dimensions() + 1),
      flux_(law.make_flux(request)) {
  const Domain& domain = request.domain;
  if (law.follows_levels)
    levels_ = Array<float>("velocity::levels", domain.nodes, domain.dimensions());
}

kernels::Flow VelocityStep::flow() const {
  const int dimensions = flow_.extent().dimensions();
  return {flow_.slice(0, dimensions), flow_.slice(dimensions)};
}

void VelocityStep::weigh(ConstField mesh, ConstField monitor) {
  kernels::density_from_monitor(monitor, density_, sizing_);
  smoother_.apply(density_);
  kernels::weigh_cells(mesh, density_, shares_);
  normalise_shares();
}

void VelocityStep::normalise_shares() {
  kernels::scale(1 / kernels::mean(shares_), shares_, shares_);
}

void VelocityStep::keep_drift(double kept) {
  if (allowances_.components() == 0)
    allowances_ = Array<>("velocity::allowances", shares_.extent());
  // Unless the monitor changes, the shares that are then evened out are kept + (1 - kept) share.
  kernels::fill(1, allowances_);
  kernels::combine(kept, allowances_, 1 - kept, shares_, allowances_);
  kernels::divide(shares_, allowances_, allowances_);
}

void VelocityStep::solve(ConstField mesh, double most, ConstField reference, double tolerance) {
  if (allowances_.components() > 0) {
    kernels::divide(shares_, allowances_, shares_);
    normalise_shares();
  }
  part_ = std::min(most, trusted_part(kernels::bounds(shares_)));
  kernels::fill(1, surplus_);
  kernels::combine(1 - part_, surplus_, part_, shares_, shares_);
  kernels::combine(1, shares_, -1, surplus_, surplus_);
  kernels::fill_ghosts(shares_);
  kernels::begin_flow(shares_, flow());
  flux_->find(mesh, reference, surplus_, flow(), tolerance);
}

double VelocityStep::shift() const { return std::sqrt(kernels::mean_square_shift(flow())) / part_; }

VelocityStep::Move VelocityStep::move(ConstField mesh, Field moved) const {
  constexpr double most_strain = 0.5;  // in a substep
  constexpr double most_substeps = 32;
  const double substeps = kernels::steepness(flow()) / most_strain;
  if (!std::isfinite(substeps)) {
    kernels::copy_mesh(mesh, moved);
    return {0, 0};
  }
  const double end = std::min(1.0, most_substeps / substeps);
  const double safe = largest_safe_share(mesh, moved, [&](double share) {
    const kernels::Journey journey{flow(), share * end,
                                   1 + static_cast<int>(share * end * substeps)};
    if (levels_.components() > 0) {
      kernels::follow_levels(journey, levels_, mesh, widths_, moved);
    } else {
      kernels::carry_nodes(journey, mesh, widths_, moved);
    }
    Halo{Halo::copy, widths_}.fill(moved);
  });
  return {safe * end * part_, safe * end};
}

}  // namespace kinemesh
