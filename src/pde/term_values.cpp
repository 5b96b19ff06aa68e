#include "pde/term_values.hpp"

#include <algorithm>
#include <set>

#include "kernels/geometry/derivatives.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/ranks.hpp"
#include "kernels/pde/control_volumes.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

std::vector<int> curved_fields(const PdeSystem& system) {
  std::set<std::string> read;
  for (const Unknown& unknown : system.unknowns)
    read.merge(unknown.terms.source().expression.variables());
  std::vector<int> fields;
  for (int c = 0; c < static_cast<int>(system.field_names.size()); ++c) {
    for (const std::string& name : hessian_names(system.field_names[c])) {
      if (read.count(name) == 0) continue;
      if (system.cut > 0)
        throw InputError(name + ": second derivatives do not reach across the cut of a C-grid");
      fields.push_back(c);
      break;
    }
  }
  return fields;
}

Box held_row(const Extent& nodes, int side) {
  const int along = 1 - side / 2;
  const bool is_wall = nodes.holds(static_cast<Side>(side)) && !nodes.periodic(side / 2);
  return {{nodes.begin(along), is_wall ? nodes.end(along) : nodes.begin(along)}, {side, side + 1}};
}

TermValues::TermValues(const PdeSystem& system)
    : unknowns_(system.unknowns),
      terms_(compile_terms(system)),
      is_general_(system.is_general),
      curved_(curved_fields(system)),
      at_nodes_("term_values::nodes", system.nodes, layout().components(Site::nodes)) {
  const auto fields = static_cast<int>(system.field_names.size());
  const int fluxes = layout().components(Site::faces);
  if (reads_gradients()) gradients_ = Array<>("term_values::gradients", system.nodes, 2 * fields);
  if (!curved_.empty()) {
    hessians_ =
        Array<>("term_values::hessians", system.nodes, tensor_components * (curved_.back() + 1));
    areas_ = Array<>("term_values::areas", system.nodes);
  }
  for (int axis = 0; axis < 2 && (fluxes > 0 || !curved_.empty()); ++axis) {
    face_slopes_.at(axis) =
        Array<>("term_values::face_slopes", system.nodes, kernels::face_slope_components);
  }
  if (!is_general_) return;
  const Extent rows = kernels::wall_rows(system.nodes);
  wall_sites_ = Array<>("term_values::wall_sites", rows, kernels::wall_site_components);
  wall_values_ = Array<>("term_values::wall_values", rows, fields);
  wall_gradients_ = Array<>("term_values::wall_gradients", rows, 2 * fields);
  on_walls_ = Array<>("term_values::walls", rows, layout().components(Site::walls));
  if (fluxes == 0) return;
  on_wall_faces_ = Array<>("term_values::wall_faces", rows, fluxes);
  for (Array<>& faces : on_faces_) faces = Array<>("term_values::faces", system.nodes, fluxes);
  face_values_ = Array<>("term_values::face_values", system.nodes, fields);
  face_gradients_ = Array<>("term_values::face_gradients", system.nodes, 2 * fields);
}

kernels::SideSet TermValues::given_slopes(int unknown) const {
  kernels::SideSet sides = 0;
  for (int side = 0; side < side_count; ++side)
    sides |= unknowns_[unknown].wall_slopes.at(side) ? 1U << side : 0;
  return sides;
}

void TermValues::evaluate(const State& state, const kernels::StageGeometry& geometry) const {
  if (is_general_) evaluate_on_walls(state);
  for (int axis = 0; axis < 2 && face_slopes_[0].components() > 0; ++axis)
    evaluate_on_faces(state, axis);
  if (reads_gradients()) {
    kernels::gradients(state.mesh, state.fields, gradients_);
    if (is_general_) kernels::refine_wall_gradients(state.mesh, state.fields, gradients_);
  }
  for (const int c : curved_) {
    const Field hessian = hessians_.slice(tensor_components * c, tensor_components);
    kernels::conservative_hessian(face_slopes(), geometry.plane_area, state.fields.slice(c),
                                  hessian);
    kernels::add_wall_hessian(geometry, {}, wall_gradients_.slice(2 * c, 2), hessian);
  }
  evaluate_at_nodes(state);
}

void TermValues::evaluate_at_nodes(const State& state) const {
  terms_->evaluate(Site::nodes, at_nodes_.nodes(),
                   {state.time, state.mesh, state.fields, gradients_, hessians_}, at_nodes_);
  kernels::join_seams(at_nodes_);
}

void TermValues::evaluate_on_walls(const State& state) const {
  kernels::gather_wall_sites(state.mesh, state.fields, wall_sites_, wall_values_, wall_gradients_);
  const Arguments arguments{state.time, wall_sites_, wall_values_, wall_gradients_};
  for (int side = 0; side < side_count; ++side)
    terms_->evaluate(Site::walls, held_row(at_nodes_.extent(), side), arguments, on_walls_);
  if (face_slopes_[0].components() == 0) return;
  for (int c = 0; c < static_cast<int>(unknowns_.size()); ++c) {
    kernels::impose_wall_slopes(given_slopes(c), wall_sites_,
                                on_walls(layout().equation(c).wall_slope),
                                wall_gradients_.slice(2 * c, 2));
  }
  if (on_wall_faces_.components() > 0)
    terms_->evaluate(Site::faces, on_wall_faces_.nodes(), arguments, on_wall_faces_);
}

void TermValues::evaluate_on_faces(const State& state, int axis) const {
  const Field slopes = face_slopes_.at(axis);
  kernels::measure_face_slopes(axis, state.mesh, slopes);
  if (face_values_.components() == 0) return;
  kernels::face_means(axis, state.fields, face_values_);
  kernels::face_gradients(axis, slopes, state.fields, face_gradients_);
  terms_->evaluate(Site::faces, kernels::faces_across(axis, slopes.extent()),
                   {state.time, slopes, face_values_, face_gradients_}, on_faces_.at(axis));
  kernels::join_seams(on_faces_.at(axis));
}

void TermValues::check(const State& state) const {
  if (!curved_.empty()) kernels::node_areas(state.mesh, areas_);
  evaluate(state, {state.mesh, {}, areas_, areas_, areas_});
  const Extent nodes = at_nodes_.extent();
  for (int c = 0; c < static_cast<int>(unknowns_.size()); ++c) {
    const TermLayout::Equation& places = layout().equation(c);
    const auto check_term = [&](int term, Allowed allowed, int place) {
      if (place >= 0)
        require(allowed, term_of(unknowns_[c], term).origin, state, at_nodes(place), nodes.held());
    };
    for (int term = 0; term < kernels::term_components; ++term) {
      const bool is_diffusion = term >= kernels::term_diffusion && term < kernels::term_source;
      check_term(term, allowed_in(is_diffusion ? Role::diffusion : Role::flux),
                 places.terms + term);
    }
    check_term(kernels::term_capacity, allowed_in(Role::capacity), places.capacity);
    check_term(kernels::term_storage, allowed_in(Role::storage), places.storage);
    for (int n = 0; n < 4 && places.flux >= 0; ++n) {
      require(Allowed::finite, term_of(unknowns_[c], kernels::term_gradient_flux + n % 2).origin,
              {state.time, face_slopes_.at(n / 2).slice(kernels::slope_site, 2)},
              on_faces_.at(n / 2).slice(places.flux + n % 2), kernels::faces_across(n / 2, nodes));
    }
    if (!is_general_) continue;
    together(nodes, [&] {
      for (int side = 0; side < side_count; ++side) {
        if (held_row(nodes, side).count() == 0) continue;
        require(Allowed::finite, unknowns_[c].boundary.at(side).data.origin,
                {state.time, wall_sites_.slice(0, 2)}, on_walls(places.datum),
                held_row(nodes, side));
      }
    });
  }
}

}  // namespace kinemesh
