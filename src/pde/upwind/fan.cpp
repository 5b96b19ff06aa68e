#include "pde/upwind/fan.hpp"

#include <algorithm>

#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

std::vector<Expression> speeds_along_axes(const FanFormulas& formulas) {
  std::vector<Expression> speeds = formulas.speeds(0);
  for (const Expression& speed : formulas.speeds(1)) speeds.push_back(speed);
  return speeds;
}

}  // namespace

Fan::Fan(const WaveSystem& waves, const PdeSystem& system, const GivenFields& givens)
    : Fan(FanFormulas(waves, system), waves, system, givens) {}

Fan::Fan(const FanFormulas& formulas, const WaveSystem& waves, const PdeSystem& system,
         const GivenFields& givens)
    : members_(formulas.members()),
      fluxes_(formulas.fluxes(), system.field_names),
      nodal_speeds_(speeds_along_axes(formulas), system.field_names),
      analyse_(formulas.analysis()) {
  const auto array = [&](const char* name, int components) {
    return Array<>(std::string("fan::") + name, system.nodes, components);
  };
  for (const int c : members_) {
    for (const int axis : {0, 1}) origins_.push_back(system.unknowns[c].terms.flux(axis).origin);
  }
  for (Array<>& fluxes : nodal_fluxes_) fluxes = array("nodal_fluxes", 2 * count());
  jumps_ = array("jumps", kernels::jump_components * count());
  analysis_ = array("analysis", kernels::analysis_components + 2 * count());
  fan_ = array("waves", kernels::speed_components + kernels::wave_count * count());
  dampings_ = array("dampings", kernels::damping_components);
  signals_ = array("signals", 1);
  fluctuations_ = array("fluctuations", kernels::fluctuation_components * count());
  if (!formulas.is_plain()) {
    side_fluxes_.emplace(formulas.side_fluxes());
    for (Array<>& fluxes : face_fluxes_) fluxes = array("face_fluxes", 2 * count());
  }
  if (!waves.depth || !waves.is_upwind) return;
  water_.emplace(waves, system, givens);
  if (count() == 1) return;  // its limiter keeps a lone field within its bounds
  careful_.emplace(formulas.careful_fluctuations());
  careful_arguments_ = array("careful_arguments", 2 * count() + 2);
  careful_results_ = array("careful_results", 1 + fluctuations_.components());
  soundnesses_ = array("soundnesses", 1);
  if (waves.sound_is_of_depth || !formulas.is_plain()) return;
  const std::vector<Expression> speeds = formulas.speeds(0);
  soundness_.emplace(std::vector{speeds[1] + 1e-12 * speeds[0] * speeds[0]}, system.field_names);
}

void Fan::find_nodal_fluxes(const Box& box, const Arguments& arguments, int place) {
  fluxes_.evaluate(box, arguments, nodal_fluxes_.at(place));
  last_place_ = place;
}

int Fan::count_on(int side, WallCondition kind, const WallData& walls) const {
  return static_cast<int>(std::count_if(members_.begin(), members_.end(), [&](int c) {
    return walls.of(c).conditions[side] == kind;
  }));
}

void Fan::find_jumps(const Passage& passage) {
  const auto& [crossing, time, unknowns, means, gradients] = passage;
  const ConstField nodal = nodal_fluxes_.at(last_place_);
  sides_ = {nodal, nodal.ahead(crossing.axis)};
  for (int side = 0; side_fluxes_ && side < 2; ++side) {
    side_fluxes_->evaluate(
        crossing.box(),
        {time, crossing.faces, means, gradients, unknowns.ahead(crossing.axis, side)},
        face_fluxes_.at(side));
    sides_ = {face_fluxes_[0], face_fluxes_[1]};
  }
  for (int n = 0; n < count(); ++n) {
    const int c = members_[n];
    kernels::find_jumps(crossing, unknowns.slice(c), fluxes(n),
                        water_ && water_->depth() == c ? least_depth : -HUGE_VAL, means.slice(c),
                        jumps(n));
  }
  if (water_ && water_->has_bed())
    water_->add_bed(crossing, means, careful_arguments_.slice(2 * count(), 2), jumps_);
}

void Fan::cross(const Passage& passage, const WallData& walls) {
  const kernels::Crossing& crossing = passage.crossing;
  const int axis = crossing.axis;
  find_jumps(passage);
  analyse_.evaluate(crossing.box(),
                    {passage.time, crossing.faces, passage.means, passage.gradients, jumps_},
                    analysis_);
  const Field speeds = fan_.slice(0, kernels::speed_components);
  kernels::find_speeds(crossing, analysis_, speeds);
  for (int n = 0; n < count(); ++n) {
    kernels::split_into_waves(crossing, speeds, jumps(n),
                              analysis_.slice(kernels::analysis_components + 2 * n, 2), waves(n),
                              fluctuations(n));
  }
  Halo{Halo::untouched}.fill_along(axis, Field(fan_));
  Index<2> has_values{};
  Index<2> drains{};
  for (const int end : {0, 1}) {
    const int values = count_on(2 * axis + end, WallCondition::value, walls);
    const int open = count_on(2 * axis + end, WallCondition::gradient, walls);
    has_values[end] = values > 0 ? 1 : 0;
    drains[end] = crossing.length > 0 && std::max(values, open) < count() ? 1 : 0;
  }
  kernels::continue_to_walls(axis, has_values, speeds,
                             fan_.slice(kernels::speed_components, kernels::wave_count * count()));
  kernels::find_dampings(crossing, speeds, analysis_, dampings_, signals_);
  for (int n = 0; n < count(); ++n)
    kernels::limit_waves(crossing, speeds, dampings_, jumps(n), waves(n), fluctuations(n));
  if (careful_) take_care(passage);
  Halo{Halo::untouched}.fill_along(axis, Field(signals_));
  kernels::close_signals(axis, drains, speeds, signals_);
}

void Fan::take_care(const Passage& passage) {
  const auto& [crossing, time, unknowns, means, gradients] = passage;
  const Field choice = dampings_.slice(0);  // which has served
  if (!water_.value().choose_rough_faces(crossing, unknowns, choice)) return;
  for (int n = 0; n < 2 * count(); ++n)
    kernels::copy(unknowns.slice(members_[n % count()]).ahead(crossing.axis, n / count()),
                  careful_arguments_.slice(n));
  careful_.value().evaluate(crossing.box(),
                            {time, crossing.faces, means, gradients, careful_arguments_},
                            careful_results_);
  kernels::take_over(crossing, choice, careful_results_, signals_);
  kernels::take_over(crossing, choice, careful_results_.slice(1, fluctuations_.components()),
                     fluctuations_);
}

bool Fan::mark(const Arguments& old, ConstField new_unknowns) {
  if (!careful_) return false;
  if (soundness_)
    soundness_->evaluate(soundnesses_.nodes(), {old.time, {}, new_unknowns}, soundnesses_);
  return water_.value().mark(old.fields, new_unknowns, soundnesses_);
}

void Fan::check(const State& state, const Arguments& arguments) const {
  const Box nodes = state.mesh.nodes();
  const Field values = fan_;  // free between two crossings
  fluxes_.evaluate(nodes, arguments, values);
  for (int n = 0; n < 2 * count(); ++n)
    require(Allowed::finite, origins_[n], state, values.slice(n), nodes);
  nodal_speeds_.evaluate(nodes, arguments, values);
  for (int n = 0; n < 4; ++n)
    require(Allowed::finite, origins_[n / 2] + ": its wave speed", state, values.slice(n), nodes);
  if (water_) water_->check(state);
}

std::vector<Fan> fans_of(const PdeSystem& system, const GivenFields& givens) {
  std::vector<Fan> fans;
  for (const WaveSystem& waves : system.waves) {
    if (!FanFormulas(waves, system).members().empty()) fans.emplace_back(waves, system, givens);
  }
  return fans;
}

}  // namespace kinemesh
