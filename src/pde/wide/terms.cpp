#include "pde/wide/terms.hpp"

#include <algorithm>

#include "formula/compiler.hpp"
#include "kernels/geometry/derivatives.hpp"
#include "kernels/pde/wide/flows.hpp"
#include "pde/term_values.hpp"

namespace kinemesh {
namespace {

namespace wide = kernels::wide;

/// The terms themselves come before their derivatives.
int count_of_terms(const std::vector<TermLayout::Entry>& entries) {
  const auto is_term = [](const TermLayout::Entry& entry) { return entry.unknown < 0; };
  return static_cast<int>(std::count_if(entries.begin(), entries.end(), is_term));
}

std::string read_by(const TermLayout::Entry& entry, const PdeSystem& system) {
  const std::string& name = system.unknowns[entry.unknown].name;
  return entry.by == 0 ? name : derivative_names(name).at(entry.by - 1);
}

bool any_diffuses(const PdeSystem& system) {
  const auto diffuses = [](const Unknown& u) { return u.terms.has(Role::diffusion); };
  return system.compiled || std::any_of(system.unknowns.begin(), system.unknowns.end(), diffuses);
}

}  // namespace

WideTerms::WideTerms(const PdeSystem& system, SchemeOrder scheme)
    : system_(system),
      terms_(compile_terms(system)),
      extent_(system.nodes.with_ghosts(scheme.reach())),
      curved_(curved_fields(system)),
      reads_face_values_(layout().components(Site::faces) > 0 || !system.solenoidal_fluxes.empty()),
      reads_face_gradients_(layout().components(Site::faces) > 0 || !curved_.empty()),
      reads_slopes_(reads_face_gradients_ || terms_->reads_gradients() || any_diffuses(system)),
      wall_sites_("wide::wall_sites", kernels::wall_rows(extent_), kernels::wall_site_components) {
  const auto fields = static_cast<int>(system.field_names.size());
  if (system.is_round && !curved_.empty())
    plane_.emplace(DomainShape{system.nodes, system.periods}, scheme);
  for (const Site site : {Site::nodes, Site::faces, Site::walls})
    responses_.push_back(response_at(site));
  state_ = new_reading(fields, true);
  if (!scheme.only_measures) change_ = new_reading(static_cast<int>(system.unknowns.size()), false);
  for (Array<>& room : scratch_) {
    if (reads_face_gradients_)
      room = Array<>("wide::scratch", extent_, std::max(fields, tensor_components));
  }
}

WideTerms::Reading WideTerms::new_reading(int fields, bool with_slopes) const {
  const auto count = [&](Site site) {
    return with_slopes ? layout().components(site) : count_of_terms(layout().entries(site));
  };
  const Extent rows = kernels::wall_rows(extent_);
  Reading reading;
  reading.values = Array<>("wide::values", extent_, fields);
  reading.gradients =
      Array<>("wide::gradients", extent_, terms_->reads_gradients() ? 2 * fields : 0);
  reading.hessians = Array<>("wide::hessians", extent_,
                             curved_.empty() ? 0 : tensor_components * (curved_.back() + 1));
  reading.at_nodes = Array<>("wide::nodes", extent_, count(Site::nodes));
  for (const int axis : {0, 1}) {
    reading.slopes.at(axis) = Array<>("wide::field_slopes", extent_, fields);
    reading.face_values.at(axis) =
        Array<>("wide::face_values", extent_, reads_face_values_ ? fields : 0);
    reading.face_gradients.at(axis) =
        Array<>("wide::face_gradients", extent_, reads_face_gradients_ ? 2 * fields : 0);
    reading.on_faces.at(axis) = Array<>("wide::face_terms", extent_, count(Site::faces));
  }
  reading.wall_values = Array<>("wide::wall_values", rows, fields);
  reading.wall_gradients = Array<>("wide::wall_gradients", rows, 2 * fields);
  reading.on_walls = Array<>("wide::walls", rows, count(Site::walls));
  reading.data = Array<>("wide::data", rows, static_cast<int>(system_.unknowns.size()));
  return reading;
}

/// The chain rule, as a program that reads the terms' derivatives in place of the mesh.
Program WideTerms::response_at(Site site) {
  const std::vector<TermLayout::Entry>& entries = layout().entries(site);
  std::vector<Expression> changes(count_of_terms(entries));
  Places places = places_of_arguments(system_.field_names);
  for (auto n = static_cast<int>(changes.size()); n < static_cast<int>(entries.size()); ++n) {
    const TermLayout::Entry& entry = entries[n];
    const std::string read = read_by(entry, system_);
    const Expression term = term_of(system_.unknowns[entry.equation], entry.term).expression;
    if (site != Site::walls && !system_.compiled && term.derivative(read).constant() == 0.0)
      continue;
    const auto is_its_term = [&](const TermLayout::Entry& other) {
      return other.equation == entry.equation && other.term == entry.term;
    };
    const std::string slope = "slope " + std::to_string(n);
    places[slope] = {Store::mesh, n};
    Expression& change =
        changes[std::find_if(entries.begin(), entries.end(), is_its_term) - entries.begin()];
    change = change + Expression::variable(slope) * Expression::variable(read);
  }
  for (std::size_t n = 0; site == Site::nodes && n < changes.size(); ++n)
    responds_.push_back(!changes[n].constant());
  return {places, changes};
}

const WideTerms::Reading& WideTerms::evaluate(const State& state, const WideGeometry& geometry,
                                              const WallData& walls) {
  if (plane_) plane_->measure(state.mesh);
  kernels::copy(state.fields, state_.values);
  read(state_, state, geometry, &walls,
       [this](Site site, const Box& box, const Arguments& arguments, Field results) {
         terms_->evaluate(site, box, arguments, results);
       });
  return state_;
}

const WideTerms::Reading& WideTerms::evaluate_at_nodes(const State& state) {
  terms_->evaluate(Site::nodes, extent_.held(),
                   {state.time, state.mesh, state.fields, state_.gradients, state_.hessians},
                   state_.at_nodes);
  return state_;
}

const WideTerms::Reading& WideTerms::respond(ConstField change, const std::vector<double>& factors,
                                             const WideGeometry& geometry) {
  for (int c = 0; c < change.components(); ++c)
    kernels::scale(factors[c], change.slice(c), change_.values.slice(c));
  read(change_, {}, geometry, nullptr,
       [this](Site site, const Box& box, Arguments arguments, Field results) {
         const bool is_first_axis = results.data() == change_.on_faces[0].data();
         arguments.mesh = site == Site::nodes   ? state_.at_nodes
                          : site == Site::walls ? state_.on_walls
                                                : state_.on_faces.at(is_first_axis ? 0 : 1);
         responses_[static_cast<int>(site)].evaluate(box, arguments, results);
       });
  return change_;
}

void WideTerms::read(Reading& reading, const State& state, const WideGeometry& geometry,
                     const WallData* walls, const Evaluate& evaluate) {
  interpolate(reading, geometry);
  read_walls(reading, state.time, geometry, walls, evaluate);
  for (int axis = 0; axis < 2 && reading.on_faces[0].components() > 0; ++axis) {
    evaluate(Site::faces, geometry.differences().faces(axis),
             {state.time, geometry.face_places(axis), reading.face_values.at(axis),
              reading.face_gradients.at(axis)},
             reading.on_faces.at(axis));
  }
  find_hessians(reading, plane_ ? *plane_ : geometry);
  evaluate(Site::nodes, extent_.held(),
           {state.time, state.mesh, reading.values, reading.gradients, reading.hessians},
           reading.at_nodes);
  kernels::join_seams(reading.at_nodes.slice(0, static_cast<int>(responds_.size())));
}

void WideTerms::interpolate(Reading& reading, const WideGeometry& geometry) const {
  const Differences& differences = geometry.differences();
  const int fields = reading.values.components();
  kernels::join_seams(reading.values);
  for (int axis = 0; axis < 2 && reads_face_values_; ++axis)
    differences.apply(Difference::face_value, axis, reading.values, reading.face_values.at(axis));
  if (!reads_slopes_) return;

  const std::array<ConstField, 2> slopes{reading.slopes[0], reading.slopes[1]};
  for (const int axis : {0, 1}) {
    const Field own = reading.slopes.at(axis);
    differences.apply(Difference::node_slope, axis, reading.values, own);
    Halo{Halo::untouched}.fill_along(1 - axis, own);
  }
  if (terms_->reads_gradients())
    kernels::gradients_from({geometry.node_slopes(0), geometry.node_slopes(1)}, slopes,
                            reading.gradients);
  for (int axis = 0; axis < 2 && reads_face_gradients_; ++axis) {
    const Field across = scratch_[0].slice(0, fields);
    const Field along = scratch_[1].slice(0, fields);
    differences.apply(Difference::face_slope, axis, reading.values, across);
    differences.apply(Difference::face_value, axis, slopes.at(1 - axis), along);
    wide::face_gradients(differences.faces(axis), geometry.faces(axis), across, along,
                         reading.face_gradients.at(axis));
  }
}

/// A change has no `walls`: the data that are known beforehand stay.
void WideTerms::read_walls(Reading& reading, double time, const WideGeometry& geometry,
                           const WallData* walls, const Evaluate& evaluate) const {
  for (const int axis : {0, 1}) {
    wide::gather_wall_values(axis, reading.values, reading.wall_values);
    if (walls != nullptr)
      wide::gather_wall_sites(axis, geometry.face_places(axis), geometry.faces(axis), wall_sites_);
    if (reads_face_gradients_)
      wide::gather_on_walls(axis, reading.face_gradients.at(axis), reading.wall_gradients);
  }
  for (int side = 0; side < side_count && system_.is_general; ++side) {
    evaluate(Site::walls, held_row(extent_, side),
             {time, wall_sites_, reading.wall_values, reading.wall_gradients}, reading.on_walls);
  }
  for (int c = 0; c < reading.data.components(); ++c) {
    const Unknown& unknown = system_.unknowns[c];
    const TermLayout::Equation& places = layout().equation(c);
    kernels::SideSet computed = 0;
    kernels::SideSet by_datum = 0;
    kernels::SideSet by_formula = 0;
    for (int side = 0; side < side_count; ++side) {
      const BoundaryCondition& wall = unknown.boundary.at(side);
      computed |= wall.reads_fields ? 1U << side : 0;
      if (wall.kind == WallCondition::gradient && unknown.terms.has(Role::diffusion)) {
        by_datum |= 1U << side;
      } else if (system_.is_general && unknown.wall_slopes.at(side)) {
        by_formula |= 1U << side;
      }
    }
    const Field data = reading.data.slice(c);
    if (walls != nullptr) kernels::copy(walls->of(c).data, data);
    if (computed != 0) kernels::copy_on_sides(computed, reading.on_walls.slice(places.datum), data);
    for (int axis = 0; axis < 2 && reads_face_gradients_; ++axis) {
      const Field gradient = reading.face_gradients.at(axis).slice(2 * c, 2);
      wide::impose_slopes(axis, by_datum, system_.cut, wall_sites_, data, gradient);
      if (by_formula == 0) continue;
      wide::impose_slopes(axis, by_formula, system_.cut, wall_sites_,
                          reading.on_walls.slice(places.wall_slope), gradient);
    }
  }
}

/// As the divergences of the gradients, so that u_xx + u_yy is what a diffusion gives.
void WideTerms::find_hessians(Reading& reading, const WideGeometry& geometry) const {
  const Differences& differences = geometry.differences();
  const auto room = [&](int n) { return scratch_.at(n).slice(0, tensor_components); };
  for (const int c : curved_) {
    if (c >= reading.values.components()) continue;
    for (const int axis : {0, 1}) {
      wide::hessian_flows(differences.faces(axis), geometry.faces(axis),
                          reading.face_gradients.at(axis).slice(2 * c, 2), room(2));
      Halo{Halo::untouched}.fill_along(axis, room(2));
      differences.apply(Difference::divergence, axis, room(2), room(axis));
    }
    wide::per_volume(room(0), room(1), geometry.volumes(),
                     reading.hessians.slice(tensor_components * c, tensor_components));
  }
}

}  // namespace kinemesh
