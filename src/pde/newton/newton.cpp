#include "pde/newton/newton.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/core/runtime.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

constexpr double newton_tolerance = 1e-9;  // of a field's range
constexpr int most_iterations = 12;
constexpr int most_held_back = 40;  // further ones, in which a sharp source shortens the update

}  // namespace

Newton::Newton(const PdeSystem& system)
    : equations_(system.order > 2 ? make_wide_volumes(system) : make_finite_volumes(system)),
      sharp_sources_(system),
      correction_(sharp_sources_.exist() ? std::nullopt : DefectCorrection::for_system(system)),
      unknowns_(static_cast<int>(system.unknowns.size())),
      solver_(make_bicgstab(system.nodes, unknowns_)),
      residual_("newton::residual", system.nodes, unknowns_),
      update_("newton::update", system.nodes, unknowns_),
      units_(unknowns_, 1.0),
      hard_weights_(equations_->efforts().size(), HUGE_VAL) {}

void Newton::refresh() {
  corrects_ = correction_.has_value();
  const bool is_kept =
      preparation_ != Preparation::none && equations_->efforts()[effort_].is_costly;
  preparation_ = is_kept ? Preparation::stale : Preparation::none;
}

void Newton::choose_units(const std::vector<Scale>& scales) {
  for (int c = 0; c < unknowns_; ++c) {
    const double unit = scales[c].allowance(newton_tolerance) / newton_tolerance;
    // Kept factors serve only in the units that they were made for.
    const bool is_near = unit < 4 * units_[c] && 4 * unit > units_[c];
    if (!is_near || !equations_->efforts()[effort_].is_costly) units_[c] = unit > 0 ? unit : 1;
  }
}

void Newton::linearise(const Stage& stage, bool is_first) {
  const Profiled region("newton::linearise");
  equations_->linearise(stage, units_, is_first, residual_);
}

bool Newton::correct_defect(const Stage& stage, std::vector<Scale>& scales) {
  const auto is_flat = [](const Scale& scale) { return scale.values.width() == 0; };
  corrects_ =
      corrects_ && stage.tolerance > 0 && std::none_of(scales.begin(), scales.end(), is_flat);
  if (!corrects_) return false;
  // The preconditioner serves the whole step, in the units that it was made for.
  if (preparation_ != Preparation::fresh) choose_units(scales);
  linearise(stage, true);
  if (preparation_ != Preparation::fresh) measure_coupling(scales);
  prepare(stage);
  corrects_ = correction_->solve(*equations_, stage, units_, scales, residual_, update_);
  iterations_ += correction_->iterations();
  return corrects_;
}

void Newton::prepare(const Stage& stage) {
  if (preparation_ != Preparation::none) return;
  effort_ = 0;
  while (effort_ + 1 < hard_weights_.size() && stage.weight > hard_weights_[effort_] / 2) ++effort_;
  if (equations_->prepare(effort_)) linearise(stage, false);
  preparation_ = Preparation::fresh;
}

bool Newton::solve(const Stage& stage, std::vector<Scale>& scales) {
  const auto is_held_back = [&] {
    return sharp_sources_.hold_back(stage.time, stage.weight, stage.volumes.geometry().mesh, scales,
                                    stage.fields);
  };
  equations_->level(stage);
  if (is_held_back()) kernels::fill_ghosts(stage.fields);
  if (correct_defect(stage, scales)) return true;
  double last_size = 0;
  int whole = 0;  // updates in a row that were not held back
  for (int held_back = 0; whole < most_iterations && held_back <= most_held_back; ++iterations_) {
    choose_units(scales);
    linearise(stage, whole == 0);
    if (preparation_ != Preparation::fresh) measure_coupling(scales);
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

bool Newton::solve_patiently(const Stage& stage, std::vector<Scale>& scales) {
  constexpr int most_patient_iterations = 40;
  constexpr double near_rounding = 1e3;  // an update of so many allowances need not help
  equations_->level(stage);
  for (int n = 0; n < most_patient_iterations; ++n) {
    ++iterations_;
    const std::vector<double> earlier = units_;
    choose_units(scales);
    if (n == 0 || units_ != earlier) linearise(stage, n == 0 || !stage.is_stabilised);
    measure_coupling(scales);
    const double norm = kernels::root_mean_square(residual_);
    refresh();
    if (!std::isfinite(norm) || !find_update(stage)) return false;
    widened_ = scales;
    const double size = apply_update(stage.fields);
    if (!std::isfinite(size)) return false;
    kernels::fill_ghosts(stage.fields);
    // Its square is what an update leaves, and a stabilised state only leads the mesh.
    const bool has_converged = size <= (stage.is_stabilised ? 1e7 : (n == 0 ? 1 : near_rounding));
    if (!has_converged && !backtrack(stage, norm)) return size <= near_rounding;
    for (int c = 0; c < unknowns_; ++c) scales[c].include(kernels::bounds(stage.fields.slice(c)));
    if (has_converged) return true;
  }
  return false;
}

bool Newton::backtrack(const Stage& stage, double norm) {
  for (double share = 1; share > 1e-4; share /= 2) {
    linearise(stage, false);
    if (kernels::root_mean_square(residual_) < (1 - share / 10) * norm) return true;
    for (int c = 0; c < unknowns_; ++c)
      kernels::apply_update(-share / 2 * units_[c], update_.slice(c), stage.fields.slice(c));
    kernels::fill_ghosts(stage.fields);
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
  equations_->weigh(values, residual_);
  if (corrects_) {
    equations_->jacobian().precondition(residual_, update_);
  } else if (!solve_linear({0.1, 0, 100, newton_tolerance})) {
    return;
  }
  for (int c = 0; c < unknowns_; ++c) kernels::scale(units_[c], update_.slice(c), values.slice(c));
}

bool Newton::improve(Field right_side, Field solution, double tolerance) {
  for (int c = 0; c < unknowns_; ++c) {
    equations_->take_off_mean(c, right_side.slice(c));
    kernels::scale(1 / units_[c], solution.slice(c), update_.slice(c));
  }
  kernels::join_seams(update_);
  equations_->jacobian().apply(update_, residual_);
  kernels::combine(1, right_side, -1, residual_, residual_);
  if (!solve_linear({tolerance, 0, 200, newton_tolerance})) return false;
  for (int c = 0; c < unknowns_; ++c)
    kernels::combine(1, solution.slice(c), units_[c], update_.slice(c), solution.slice(c));
  return true;
}

// A field that should be zero, as by symmetry, holds the rounding errors of the others.
void Newton::measure_coupling(std::vector<Scale>& scales) const {
  for (int c = 0; c < unknowns_; ++c) scales[c].coupled = equations_->coupled_size(c, scales);
}

bool Newton::find_update(const Stage& stage) {
  constexpr int most_when_stale = 4;
  const std::vector<Effort>& efforts = equations_->efforts();
  const auto solve_within = [&](int iterations) {
    return solve_linear({1e-3, 0, iterations, newton_tolerance});
  };
  // A solve that fails may leave the residual changed.
  if (preparation_ == Preparation::stale) {
    if (solve_within(most_when_stale)) return true;
    preparation_ = Preparation::none;
    linearise(stage, false);
  }
  while (true) {
    prepare(stage);
    if (solve_within(efforts[effort_].most_iterations)) return true;
    if (effort_ + 1 == efforts.size() || !std::isfinite(kernels::root_mean_square(residual_)))
      return false;

    hard_weights_[effort_] = stage.weight;
    preparation_ = Preparation::none;
    linearise(stage, false);
  }
}

bool Newton::solve_linear(const Tolerance& tolerance) {
  return solver_->solve(equations_->jacobian(), residual_, update_, tolerance).converged;
}

}  // namespace kinemesh
