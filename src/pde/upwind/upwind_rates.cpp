#include "pde/upwind/upwind_rates.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "kernels/geometry/derivatives.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/gradient_flux.hpp"

namespace kinemesh {

UpwindRates::UpwindRates(const PdeSystem& system, std::vector<Fan>& fans)
    : fans_(fans),
      means_("upwind_rates::means", system.nodes, static_cast<int>(system.field_names.size()) + 2),
      per_volumes_("upwind_rates::per_volumes", system.nodes),
      courant_rates_("upwind_rates::courant_rates", system.nodes),
      foreseen_("upwind_rates::foreseen", system.nodes, static_cast<int>(system.unknowns.size())) {
  if (std::none_of(fans.begin(), fans.end(), std::mem_fn(&Fan::reads_gradients))) return;
  gradients_ = Array<>("upwind_rates::gradients", system.nodes, 2 * (means_.components() - 2));
  face_slopes_ = Array<>("upwind_rates::face_slopes", system.nodes, kernels::face_slope_components);
}

Arguments UpwindRates::arguments_at_nodes(const State& state) const {
  if (gradients_.components() > 0) {
    const ConstField fields = state.fields.slice(0, gradients_.components() / 2);
    kernels::gradients(state.mesh, fields, gradients_);
    kernels::refine_wall_gradients(state.mesh, fields, gradients_);
  }
  return {state.time, state.mesh, state.fields, gradients_};
}

Passage UpwindRates::passage(const Fan& fan, int axis, const State& state,
                             const kernels::StageGeometry& geometry) const {
  if (!fan.is_plain()) {
    kernels::face_means(axis, state.fields, means_);
    kernels::face_means(axis, state.mesh, means_.slice(state.fields.components(), 2));
  }
  if (fan.reads_gradients()) {
    kernels::measure_face_slopes(axis, state.mesh, face_slopes_);
    kernels::face_gradients(axis, face_slopes_, state.fields, gradients_);
  }
  kernels::invert_volumes(axis, geometry.area, per_volumes_);
  const ConstField faces =
      geometry.faces.slice(kernels::face_components * axis, kernels::face_components);
  return {{axis, faces, per_volumes_, 0}, state.time, state.fields, means_, gradients_};
}

double UpwindRates::rates_of(Fan& fan, const State& state, const kernels::StageGeometry& geometry,
                             const WallData& walls, ConstField start, Field result) const {
  const auto count = static_cast<int>(fan.members().size());
  for (int n = 0; n < count; ++n) {
    const int c = fan.members()[n];
    kernels::fill(0, result.slice(c));
    kernels::add_wall_transport(state.mesh, fan.nodal_flux(n), walls.of(c), result.slice(c));
  }
  kernels::fill(0, courant_rates_);
  double rate = 0;
  for (int axis = 0; axis < crossed_axes(result.extent()); ++axis) {
    const Passage along = passage(fan, axis, state, geometry);
    fan.cross(along, walls);
    rate = kernels::add_courant_rates(along.crossing, fan.signals(), courant_rates_);
    for (int n = 0; n < count; ++n)
      kernels::add_own_fluxes(along.crossing, fan.fluxes(n), fan.fluctuations(n));
    Halo{Halo::untouched}.fill_along(axis, fan.fluctuations());
    for (int n = 0; n < count; ++n) {
      const int c = fan.members()[n];
      constexpr auto passes = kernels::WallRule::passes;
      kernels::close_fluctuations(along.crossing, passes, passes, fan.nodal_flux(n),
                                  fan.fluctuations(n));
      kernels::add_flows(along.crossing, fan.fluctuations(n), state.fields.slice(c), start.slice(c),
                         result.slice(c));
    }
  }
  return rate;
}

double UpwindRates::rates(const State& state, const kernels::StageGeometry& geometry,
                          const WallData& walls, ConstField start, Field result) {
  double fastest = 0;
  for (Fan& fan : fans_) {
    fan.find_nodal_fluxes(result.nodes(), arguments_at_nodes(state));
    double rate = 0;
    fan.settle([&] {
      rate = rates_of(fan, state, geometry, walls, start, result);
      if (!fan.takes_care() || !(rate > 0)) return false;
      kernels::divide(result, geometry.area, foreseen_);
      kernels::combine(1, state.fields.slice(0, result.components()), 0.5 / rate, foreseen_,
                       foreseen_);
      return fan.mark({state.time, {}, state.fields}, foreseen_);
    });
    if (!std::isfinite(rate)) return rate;
    fastest = std::max(fastest, rate);
  }
  return fastest;
}

double UpwindRates::magnitude(int unknown) const {
  for (const Fan& fan : fans_) {
    const auto found = std::find(fan.members().begin(), fan.members().end(), unknown);
    if (found != fan.members().end())
      return kernels::bounds(fan.nodal_flux(static_cast<int>(found - fan.members().begin())))
          .magnitude();
  }
  return 0;
}

void UpwindRates::check(const State& state) const {
  for (const Fan& fan : fans_) fan.check(state, arguments_at_nodes(state));
}

}  // namespace kinemesh
