#include "pde/upwind/upwind_flux.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/derivatives.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/gradient_flux.hpp"
#include "pde/upwind/waves.hpp"

namespace kinemesh {
namespace {

Field waves_in(Field waves, int system) {
  return waves.slice(kernels::wave_components * system, kernels::wave_components);
}

}  // namespace

struct UpwindFlux::Layout {
  std::vector<Member> members;
  int systems = 0;  ///< that have a member
  std::vector<Expression> fluxes;
  std::vector<Expression> waves;
};

UpwindFlux::Layout UpwindFlux::lay_out(const std::vector<Unknown>& unknowns) {
  Layout layout;
  for (const WaveGroup& system : systems_of(unknowns)) {
    // A system whose states may cross at a face rings behind shocks that the mesh follows.
    const double reach = system.size() == 1 ? 1 : 0.5;
    const std::size_t earlier_members = layout.members.size();
    for (const int c : system) {
      if (unknowns[c].scheme == Scheme::central) continue;
      const Terms& terms = unknowns[c].terms;
      layout.members.push_back({c, layout.systems, reach, {terms.flux(0), terms.flux(1)}});
      for (const Formula& flux : layout.members.back().flux)
        layout.fluxes.push_back(flux.expression);
    }
    if (layout.members.size() == earlier_members) continue;
    for (const Expression& wave : waves_of(system, unknowns)) layout.waves.push_back(wave);
    ++layout.systems;
  }
  return layout;
}

UpwindFlux::UpwindFlux(const PdeSystem& system)
    : UpwindFlux(lay_out(system.unknowns), system.field_names, system.nodes) {}

UpwindFlux::UpwindFlux(const Layout& layout, const std::vector<std::string>& field_names,
                       Extent nodes)
    : members_(layout.members),
      systems_(layout.systems),
      flux_(layout.fluxes, field_names),
      waves_(layout.waves, field_names),
      nodal_flux_("upwind::nodal_flux", nodes, static_cast<int>(layout.fluxes.size())),
      nodal_waves_("upwind::nodal_waves", nodes, kernels::wave_components * systems_),
      signals_("upwind::signals", nodes, 2 * kernels::signal_components * systems_),
      crossing_("upwind::crossing", nodes, nodal_flux_.components()),
      midpoints_("upwind::midpoints", nodes, 2),
      mean_waves_("upwind::mean_waves", nodes, nodal_waves_.components()) {
  const auto on_both_sides = [&](const char* label, int components) {
    return kernels::Sides<Array<>>{{label, nodes, components}, {label, nodes, components}};
  };
  states_ = on_both_sides("upwind::states", static_cast<int>(field_names.size()));
  fluxes_ = on_both_sides("upwind::fluxes", nodal_flux_.components());
  if (!flux_.reads_gradients()) return;
  gradients_ = Array<>("upwind::gradients", nodes, 2 * static_cast<int>(field_names.size()));
  face_slopes_ = Array<>("upwind::face_slopes", nodes, kernels::face_slope_components);
}

Arguments UpwindFlux::arguments_at_nodes(const State& state) const {
  if (flux_.reads_gradients()) {
    const ConstField fields = state.fields.slice(0, gradients_.components() / 2);
    kernels::gradients(state.mesh, fields, gradients_);
    kernels::refine_wall_gradients(state.mesh, fields, gradients_);
  }
  return {state.time, state.mesh, state.fields, gradients_};
}

double UpwindFlux::rates(const State& state, const kernels::StageGeometry& geometry,
                         const WallData& walls, ConstField start, Field result) {
  const Arguments at_nodes = arguments_at_nodes(state);
  for (int side = 0; side < side_count; ++side) {
    if (!result.periodic(side / 2))
      flux_.evaluate(result.extent().nodes_on(static_cast<Side>(side)), at_nodes, nodal_flux_);
  }
  waves_.evaluate(result.nodes(), at_nodes, nodal_waves_);
  for (const int axis : {0, 1}) cross_faces(axis, state, geometry.faces, walls);
  kernels::join_seams(signals_);
  kernels::join_seams(crossing_);

  int first = 0;
  for (const Member& member : members_) {
    const int c = member.unknown;
    kernels::net_inflow(geometry.faces, crossing_.slice(first, 2), start.slice(c), result.slice(c));
    kernels::add_wall_transport(state.mesh, nodal_flux_.slice(first, 2), walls.of(c),
                                result.slice(c));
    first += 2;
  }
  double fastest = 0;
  for (int system = 0; system < systems_; ++system) {
    constexpr int both_axes = 2 * kernels::signal_components;
    const double rate =
        kernels::courant_rate(geometry, signals_.slice(both_axes * system, both_axes));
    if (!std::isfinite(rate)) return rate;
    fastest = std::max(fastest, rate);
  }
  return fastest;
}

void UpwindFlux::cross_faces(int axis, const State& state, ConstField faces,
                             const WallData& walls) {
  const Box box = kernels::faces_across(axis, faces.extent());
  // Given and central fields keep these means, on both sides.
  kernels::face_means(axis, state.fields, states_.before);
  if (static_cast<int>(members_.size()) < state.fields.components())
    kernels::copy(states_.before, states_.after);
  kernels::face_means(axis, state.mesh, midpoints_);

  if (flux_.reads_gradients()) {
    kernels::measure_face_slopes(axis, state.mesh, face_slopes_);
    kernels::face_gradients(axis, face_slopes_, state.fields, gradients_);
  }
  waves_.evaluate(box, {state.time, midpoints_, states_.before, gradients_}, mean_waves_);
  for (int system = 0; system < systems_; ++system) {
    kernels::bound_signals(axis, faces, waves_in(nodal_waves_, system),
                           waves_in(mean_waves_, system), signals_of(system, axis));
  }

  for (const Member& member : members_) {
    const int c = member.unknown;
    kernels::reconstruct(axis, state.mesh, walls.of(c), state.fields.slice(c), member.reach,
                         {states_.before.slice(c), states_.after.slice(c)});
  }
  flux_.evaluate(box, {state.time, midpoints_, states_.before, gradients_}, fluxes_.before);
  flux_.evaluate(box, {state.time, midpoints_, states_.after, gradients_}, fluxes_.after);

  int first = 0;
  for (const Member& member : members_) {
    const int c = member.unknown;
    kernels::hll_flux(axis, faces, signals_of(member.system, axis),
                      {states_.before.slice(c), states_.after.slice(c)},
                      {fluxes_.before.slice(first, 2), fluxes_.after.slice(first, 2)},
                      crossing_.slice(first + axis));
    first += 2;
  }
}

Field UpwindFlux::signals_of(int system, int axis) const {
  return signals_.slice(kernels::signal_components * (2 * system + axis),
                        kernels::signal_components);
}

double UpwindFlux::magnitude(int unknown) const {
  const Box last_faces = kernels::faces_across(1, crossing_.extent());
  int first = 0;
  for (const Member& member : members_) {
    if (member.unknown == unknown)
      return kernels::bounds(fluxes_.before.slice(first, 2), last_faces.times(2)).magnitude();
    first += 2;
  }
  return 0;
}

void UpwindFlux::check(const State& state) const {
  const Box nodes = state.mesh.nodes();
  const Arguments at_nodes = arguments_at_nodes(state);
  flux_.evaluate(nodes, at_nodes, nodal_flux_);
  waves_.evaluate(nodes, at_nodes, nodal_waves_);
  int component = 0;
  for (const Member& member : members_) {
    for (const Formula& flux : member.flux)
      require(Allowed::finite, flux.origin, state, nodal_flux_.slice(component++), nodes);
  }
  for (const Member& member : members_) {
    const ConstField waves = waves_in(nodal_waves_, member.system);
    for (int n = 0; n < kernels::wave_components; ++n) {
      const bool along_y = n == kernels::wave_drift + 1 || n > kernels::wave_spread;
      require(Allowed::finite, member.flux.at(along_y).origin + ": its wave speed", state,
              waves.slice(n), nodes);
    }
  }
}

}  // namespace kinemesh
