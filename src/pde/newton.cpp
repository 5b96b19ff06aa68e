#include "pde/newton.hpp"

#include <cmath>
#include <utility>

#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/fading_diffusion.hpp"

namespace kinemesh {
namespace {

constexpr double newton_tolerance = 1e-9;  // of a field's range
constexpr int most_iterations = 12;
constexpr int most_held_back = 40;  // further ones, in which a sharp source shortens the update

}  // namespace

Newton::Newton(const std::vector<Unknown>& unknowns, const std::vector<std::string>& field_names,
               Extent nodes, std::shared_ptr<const Equations> compiled, int cut)
    : equations_(compiled ? std::move(compiled) : compile_equations(unknowns, field_names, nodes)),
      sharp_sources_(unknowns, field_names, nodes),
      shape_(equations_->shape(nodes)),
      solver_(make_bicgstab(shape_, cut)),
      values_("newton::values", nodes, equations_->components()),
      jacobian_("newton::jacobian", nodes, stencil_points * shape_.blocks()),
      residual_("newton::residual", nodes, shape_.unknowns),
      update_("newton::update", nodes, shape_.unknowns),
      added_conductances_(shape_.unknowns),
      units_(shape_.unknowns, 1.0) {
  for (int c = 0; c < shape_.unknowns; ++c) {
    if (unknowns[c].sets_own_diffusion() && equations_->transports(c))
      added_conductances_[c] = Array<>("newton::added", nodes, kernels::added_components);
  }
}

void Newton::check(const State& state) const {
  equations_->evaluate(state, values_);
  equations_->check(state, values_);
}

bool Newton::solve(const Stage& stage, std::vector<Scale>& scales) {
  const auto is_held_back = [&] {
    return sharp_sources_.hold_back(stage.time, stage.weight, stage.volumes.geometry().mesh, scales,
                                    stage.fields);
  };
  if (is_held_back()) kernels::fill_ghosts(stage.fields);
  double last_size = 0;
  int whole = 0;  // updates in a row that were not held back
  for (int held_back = 0; whole < most_iterations && held_back <= most_held_back; ++iterations_) {
    for (int c = 0; c < shape_.unknowns; ++c) {
      const double unit = scales[c].allowance(newton_tolerance) / newton_tolerance;
      units_[c] = unit > 0 ? unit : 1;
    }
    linearise(stage, whole == 0);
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
  for (int c = 0; c < shape_.unknowns; ++c) {
    const auto update = kernels::apply_update(units_[c], update_.slice(c), fields.slice(c));
    if (!std::isfinite(update.largest)) return HUGE_VAL;
    widened_[c].include({update.lowest, update.highest});
    if (update.largest > 0)
      size = std::max(size, update.largest / widened_[c].allowance(newton_tolerance));
  }
  return size;
}

void Newton::increment(const Stage& stage, Field result) const {
  for (int c = 0; c < shape_.unknowns; ++c) {
    kernels::stage_increment(stage.volumes.geometry().stage_area, equation(stage, c),
                             result.slice(c));
  }
}

void Newton::filter(Field values) {
  for (int c = 0; c < shape_.unknowns; ++c) {
    kernels::scale(1 / units_[c], values.slice(c), residual_.slice(c));
  }
  if (!solve_linear({0.1, 0, 100, newton_tolerance})) return;
  for (int c = 0; c < shape_.unknowns; ++c)
    kernels::scale(units_[c], update_.slice(c), values.slice(c));
}

kernels::StageEquation Newton::equation(const Stage& stage, int c) const {
  return {stage.fields.slice(c),
          stage.start.slice(c),
          stage.carried.slice(c),
          equations_->terms<ConstField>(values_, c),
          stage.weight,
          units_[c],
          equations_->transports(c)};
}

void Newton::linearise(const Stage& stage, bool is_first) {
  equations_->evaluate({stage.time, stage.volumes.geometry().mesh, stage.fields}, values_);
  kernels::join_seams(values_);
  for (int c = 0; c < shape_.unknowns; ++c) {
    const kernels::StageGeometry geometry = stage.volumes.geometry(c);
    const kernels::StageEquation own = equation(stage, c);
    const kernels::Walls walls = stage.walls.of(c);
    kernels::stage_residual(geometry, own, residual_.slice(c));
    for (int shift = 0; shift < shape_.shifts(); ++shift) {
      const kernels::Dependence dependence{equations_->slopes<ConstField>(values_, c, shift),
                                           units_[(c + shift) % shape_.unknowns], shift == 0};
      const Field block = jacobian_.slice(shape_.block(c, shift), stencil_points);
      kernels::stage_jacobian(geometry, own, dependence, block);
      if (const Field added = added_conductances_[c]; shift == 0 && added.components() > 0) {
        if (is_first) kernels::measure_added_conductances(geometry.faces, own.terms, added);
        kernels::add_conductances(added, geometry.stage_area, own, residual_.slice(c), block);
      }
      kernels::add_wall_jacobian(geometry, own, dependence, walls, block);
      kernels::share_rows_on_cut(geometry, walls, block);
    }
    kernels::add_wall_residual(geometry, own, walls, residual_.slice(c));
    kernels::share_rows_on_cut(geometry, walls, residual_.slice(c));
    kernels::merge_across_cut(walls.cut, 1, residual_.slice(c));
  }
}

// A field that should be zero, as by symmetry, holds the rounding errors of the others.
void Newton::measure_coupling(std::vector<Scale>& scales) const {
  for (int c = 0; c < shape_.unknowns; ++c) {
    scales[c].coupled = 0;
    for (int shift = 1; shift < shape_.shifts(); ++shift) {
      const int other = (c + shift) % shape_.unknowns;
      const double slope =
          kernels::bounds(jacobian_.slice(shape_.block(c, shift), stencil_points)).magnitude();
      scales[c].coupled += slope * units_[c] / units_[other] * scales[other].values.magnitude();
    }
  }
}

/// In a long step, central differences of a strong flow defeat the multigrid. It then gets upwind
/// ones, which are the worse preconditioner of a short step.
bool Newton::find_update(const Stage& stage) {
  const Tolerance tolerance{1e-3, 0, 100, newton_tolerance};
  const bool is_hard = stage.weight > hard_weight_ / 2;
  if (prepared_ || !is_hard) {
    if (solve_linear(tolerance)) return true;
    if (is_hard) return false;
    hard_weight_ = stage.weight;
  }
  for (int c = 0; c < shape_.unknowns; ++c)
    kernels::upwind_block(jacobian_.slice(shape_.block(c), stencil_points));
  solver_->prepare(matrix());
  prepared_ = true;
  linearise(stage, false);
  return solve_linear(tolerance);
}

bool Newton::solve_linear(const Tolerance& tolerance) {
  if (!prepared_) solver_->prepare(matrix());
  prepared_ = true;
  return solver_->solve(matrix(), residual_, update_, tolerance).converged;
}

}  // namespace kinemesh
