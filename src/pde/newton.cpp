#include "pde/newton.hpp"

#include <cmath>

#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

constexpr double newton_tolerance = 1e-9;  // of a field's range
constexpr int most_iterations = 12;
constexpr int most_held_back = 40;  // further ones, in which a sharp source shortens the update

}  // namespace

Newton::Newton(const PdeSystem& system)
    : equations_(make_finite_volumes(system)),
      sharp_sources_(system),
      unknowns_(static_cast<int>(system.unknowns.size())),
      solver_(make_bicgstab(system.nodes, unknowns_)),
      residual_("newton::residual", system.nodes, unknowns_),
      update_("newton::update", system.nodes, unknowns_),
      units_(unknowns_, 1.0) {}

bool Newton::solve(const Stage& stage, std::vector<Scale>& scales) {
  const auto is_held_back = [&] {
    return sharp_sources_.hold_back(stage.time, stage.weight, stage.volumes.geometry().mesh, scales,
                                    stage.fields);
  };
  if (is_held_back()) kernels::fill_ghosts(stage.fields);
  double last_size = 0;
  int whole = 0;  // updates in a row that were not held back
  for (int held_back = 0; whole < most_iterations && held_back <= most_held_back; ++iterations_) {
    for (int c = 0; c < unknowns_; ++c) {
      const double unit = scales[c].allowance(newton_tolerance) / newton_tolerance;
      units_[c] = unit > 0 ? unit : 1;
    }
    equations_->linearise(stage, units_, whole == 0, residual_);
    if (!prepared_) measure_coupling(scales);
    if (!find_update(stage)) return false;

    widened_ = scales;
    sharp_sources_.remember(stage.fields);
    const double size = apply_update(stage.fields);
    if (!std::isfinite(size)) return false;
    const bool is_short = is_held_back();
    kernels::fill_ghosts(stage.fields);
    if (is_short) {
      ++held_back;
      whole = 0;
      continue;
    }
    scales = widened_;
    // What is left after updates that shrink at this rate.
    const double rate = whole == 0 ? 0.5 : size / last_size;
    if (size <= 1 || (rate < 1 && size * rate / (1 - rate) <= 1)) {
      ++iterations_;
      return true;
    }
    if (++whole > 3 && rate > 1) return false;
    last_size = size;
  }
  return false;
}

/// Returns its size, in allowances.
double Newton::apply_update(Field fields) {
  double size = 0;
  for (int c = 0; c < unknowns_; ++c) {
    const auto update = kernels::apply_update(units_[c], update_.slice(c), fields.slice(c));
    if (!std::isfinite(update.largest)) return HUGE_VAL;
    widened_[c].include({update.lowest, update.highest});
    if (update.largest > 0)
      size = std::max(size, update.largest / widened_[c].allowance(newton_tolerance));
  }
  return size;
}

void Newton::filter(Field values) {
  for (int c = 0; c < unknowns_; ++c) {
    kernels::scale(1 / units_[c], values.slice(c), residual_.slice(c));
  }
  if (!solve_linear({0.1, 0, 100, newton_tolerance})) return;
  for (int c = 0; c < unknowns_; ++c) kernels::scale(units_[c], update_.slice(c), values.slice(c));
}

// A field that should be zero, as by symmetry, holds the rounding errors of the others.
void Newton::measure_coupling(std::vector<Scale>& scales) const {
  for (int c = 0; c < unknowns_; ++c) {
    scales[c].coupled = 0;
    for (int shift = 1; shift < unknowns_; ++shift) {
      const int other = (c + shift) % unknowns_;
      const double slope = equations_->coupling(c, shift);
      scales[c].coupled += slope * units_[c] / units_[other] * scales[other].values.magnitude();
    }
  }
}

bool Newton::find_update(const Stage& stage) {
  const Tolerance tolerance{1e-3, 0, 100, newton_tolerance};
  const bool is_hard = stage.weight > hard_weight_ / 2;
  if (prepared_ || !is_hard) {
    if (solve_linear(tolerance)) return true;
    if (is_hard) return false;
    hard_weight_ = stage.weight;
  }
  equations_->prepare(true);
  prepared_ = true;
  equations_->linearise(stage, units_, false, residual_);
  return solve_linear(tolerance);
}

bool Newton::solve_linear(const Tolerance& tolerance) {
  if (!prepared_) equations_->prepare(false);
  prepared_ = true;
  return solver_->solve(equations_->jacobian(), residual_, update_, tolerance).converged;
}

}  // namespace kinemesh
