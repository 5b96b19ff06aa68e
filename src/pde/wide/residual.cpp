#include "pde/wide/residual.hpp"

#include "kernels/halo/cut.hpp"

namespace kinemesh {

namespace wide = kernels::wide;

namespace {

wide::FaceFormulas formulas_of(const Differences& differences, int axis) {
  return {axis, differences.formula(Difference::face_value, axis),
          differences.formula(Difference::face_slope, axis)};
}

}  // namespace

WideResidual::WideResidual(const PdeSystem& system, SchemeOrder scheme)
    : system_(system),
      count_(static_cast<int>(system.unknowns.size())),
      terms_(system, scheme),
      extent_(system.nodes.with_ghosts(scheme.reach())),
      solenoidal_(system, extent_),
      walls_(count_),
      inertias_("wide::inertias", system.nodes, count_),
      zeros_("wide::zeros", extent_, 2),
      ones_("wide::ones", system.nodes),
      on_faces_("wide::on_faces", extent_, 2 + wide::conductance_components),
      flows_("wide::flows", extent_, wide::flow_components),
      misses_("wide::misses", kernels::wall_rows(extent_)) {
  kernels::fill(1, ones_);
  for (const int axis : {0, 1}) {
    conductances_.at(axis) =
        Array<>("wide::conductances", extent_, wide::conductance_components * count_);
    divergences_.at(axis) = Array<>("wide::divergences", system.nodes, wide::flow_components);
  }
  for (int c = 0; c < count_; ++c) {
    const bool is_stored = terms_.layout().equation(c).storage >= 0;
    first_storages_.emplace_back("wide::first_storage", system.nodes, is_stored ? 1 : 0);
  }
}

void WideResidual::begin(const State& state) {
  bool is_evaluated = false;
  for (int c = 0; c < count_; ++c) {
    if (first_storages_[c].components() == 0) continue;
    if (!std::exchange(is_evaluated, true)) terms_.evaluate_at_nodes(state);
    kernels::copy(stored(terms_.last(), c), first_storages_[c]);
  }
}

ConstField WideResidual::stored(const Reading& reading, int c) const {
  const int place = terms_.layout().equation(c).storage;
  return place < 0 ? reading.values.slice(c) : reading.at_nodes.slice(place);
}

ConstField WideResidual::capacity(int c) const {
  if (system_.unknowns[c].is_algebraic) return zeros_.slice(0);
  const int place = terms_.layout().equation(c).capacity;
  return place < 0 ? ConstField(ones_) : terms_.last().at_nodes.slice(place);
}

void WideResidual::store(ConstField change, Field result) const {
  for (int c = 0; c < count_; ++c) {
    const Field own = result.slice(c);
    if (first_storages_[c].components() == 0) {
      kernels::copy(change.slice(c), own);
      continue;
    }
    kernels::fill(0, own);
    for (const TermLayout::Link& link : terms_.layout().links(c)) {
      if (link.storage < 0) continue;
      wide::add_product(1, terms_.last().at_nodes.slice(link.storage), change.slice(link.column),
                        ones_, own);
    }
  }
}

kernels::Walls WideResidual::walls_of(const Reading& reading, int c) const {
  kernels::Walls walls = walls_[c];
  walls.data = reading.data.slice(c);
  return walls;
}

bool WideResidual::has_capacity(int c) const {
  return terms_.layout().equation(c).capacity >= 0 || system_.unknowns[c].is_algebraic;
}

void WideResidual::find_conductances(const Reading& reading, int c, int axis, Field result) {
  const Differences& differences = geometry_->differences();
  const int place = terms_.layout().equation(c).terms + kernels::term_diffusion;
  const Field diffusion = on_faces_.slice(0, 2);
  differences.apply(Difference::face_value, axis, reading.at_nodes.slice(place, 2), diffusion);
  wide::find_conductances(axis, differences.faces(axis), geometry_->faces(axis), diffusion,
                          walls_[c], terms_.wall_sites(), result);
}

ConstField WideResidual::find_excess(const Reading& reading, int c, int axis, bool is_change) {
  const Differences& differences = geometry_->differences();
  const TermLayout::Equation& places = terms_.layout().equation(c);
  const int diffusion = places.terms + kernels::term_diffusion;
  ConstField excess = is_change ? ConstField() : solenoidal_.excess(c, axis);
  if (excess.components() == 0) excess = zeros_;
  if (is_change && (terms_.responds(diffusion) || terms_.responds(diffusion + 1))) {
    const Reading& state = terms_.last();
    const Field conductances = on_faces_.slice(2, wide::conductance_components);
    find_conductances(reading, c, axis, conductances);
    wide::find_flows(formulas_of(differences, axis), differences.faces(axis),
                     geometry_->faces(axis),
                     {{},
                      state.values.slice(c),
                      state.slopes.at(1 - axis).slice(c),
                      zeros_,
                      conductances,
                      zeros_,
                      0},
                     walls_of(state, c), flows_);
    excess = flows_;
  }
  if (places.flux < 0) return excess;
  wide::add_normal_flux(differences.faces(axis), geometry_->faces(axis),
                        reading.on_faces.at(axis).slice(places.flux, 2), excess, flows_);
  return flows_;
}

void WideResidual::find_divergences(const Reading& reading, int c, int axis, bool is_change) {
  const Differences& differences = geometry_->differences();
  const ConstField faces = geometry_->faces(axis);
  const Field conductances =
      conductances_.at(axis).slice(wide::conductance_components * c, wide::conductance_components);
  const Terms& typed = system_.unknowns[c].terms;
  const int place = terms_.layout().equation(c).terms;
  const int diffusion = place + kernels::term_diffusion;
  const bool is_known =
      !is_first_ && !terms_.responds(diffusion) && !terms_.responds(diffusion + 1);
  if (!is_change && !is_known && (typed.has(Role::diffusion) || system_.compiled))
    find_conductances(reading, c, axis, conductances);
  const kernels::Walls walls = walls_of(reading, c);
  const double swept_share = has_capacity(c) ? 0 : 1;
  wide::find_flows(
      formulas_of(differences, axis), differences.faces(axis), faces,
      {reading.at_nodes.slice(place, typed.has(Role::flux) || system_.compiled ? 2 : 0),
       reading.values.slice(c), reading.slopes.at(1 - axis).slice(c), stored(reading, c),
       conductances, find_excess(reading, c, axis, is_change), swept_share},
      walls, flows_);
  wide::close_flows(axis, walls, terms_.wall_sites(), faces, swept_share, flows_);
  const Field flows = flows_.slice(0, has_capacity(c) ? wide::flow_components : 1);
  Halo{Halo::untouched}.fill_along(axis, flows);
  differences.apply(Difference::divergence, axis, flows, divergences_.at(axis));
}

wide::Balance WideResidual::balance_of(const Reading& reading, int c) const {
  const ConstField zeros = zeros_.slice(0);
  const auto swept = [&](int axis) {
    return has_capacity(c) ? divergences_.at(axis).slice(wide::flow_swept) : zeros;
  };
  return {geometry_->volumes(),
          zeros,
          {divergences_[0], divergences_[1]},
          {swept(0), swept(1)},
          reading.at_nodes.slice(terms_.layout().equation(c).terms + kernels::term_source),
          capacity(c),
          stored(reading, c),
          zeros,
          zeros,
          held_volumes_,
          system_.unknowns[c].is_algebraic ? 1 : weight_,
          factor(c)};
}

/// A value on a wall replaces the node's equation, in the unit of the field that it is for.
void WideResidual::close(const Reading& reading, int c, Field residual) const {
  kernels::Walls walls = walls_of(reading, c);
  const auto find_misses = [&](int field, int first_side, int sides) {
    const double per_unit = 1 / scaling_.units[field];
    kernels::combine(per_unit, walls.data.rows(first_side, sides), -per_unit,
                     reading.wall_values.slice(field).rows(first_side, sides),
                     misses_.rows(first_side, sides));
  };
  find_misses(c, 0, side_count);
  for (int side = 0; side < side_count; ++side) {
    if (const auto lender = system_.unknowns[c].boundary.at(side).lender)
      find_misses(*lender, side, 1);
  }
  walls.data = misses_;
  kernels::impose_prescribed(walls, residual);
  kernels::share_rows_on_cut({{}, {}, {}, held_volumes_}, walls, residual);
  kernels::merge_across_cut(walls.cut, 1, residual);
}

void WideResidual::write(const Stage& stage, const WideGeometry& geometry, const Scaling& scaling,
                         bool is_first, Field residual, ConstField surplus) {
  geometry_ = &geometry;
  held_volumes_ = stage.volumes.held();
  weight_ = stage.weight;
  scaling_ = scaling;
  is_first_ = is_first;
  const State state{stage.time, stage.volumes.geometry().mesh, stage.fields};
  const Reading& reading = terms_.evaluate(state, geometry, stage.walls);
  if (is_first) solenoidal_.measure(state, geometry, reading);
  for (int c = 0; c < count_; ++c) {
    walls_[c] = stage.walls.of(c);
    for (const int axis : {0, 1}) find_divergences(reading, c, axis, false);
    const bool is_stored = first_storages_[c].components() > 0;
    const Field own = residual.slice(c);
    wide::Balance parts = balance_of(reading, c);
    parts.growth = geometry.growth();
    parts.start = is_stored ? first_storages_[c] : stage.start.slice(c);
    parts.carried = stage.carried.slice(c);
    wide::balance(parts, inertias_.slice(c), own);
    if (surplus.components() > 0)
      wide::add_product(factor(c), capacity(c), surplus.slice(c), held_volumes_, own);
    close(reading, c, own);
  }
}

void WideResidual::apply_jacobian(ConstField x, Field product) {
  std::vector<double> factors = scaling_.units;
  for (double& factor : factors) factor = -factor;
  const Reading& change = terms_.respond(x, factors, *geometry_);
  for (int c = 0; c < count_; ++c) {
    const TermLayout::Equation& places = terms_.layout().equation(c);
    const bool is_algebraic = system_.unknowns[c].is_algebraic;
    for (const int axis : {0, 1}) find_divergences(change, c, axis, true);
    const Field own = product.slice(c);
    wide::balance(balance_of(change, c), on_faces_.slice(0), own);
    if (places.capacity >= 0 && !is_algebraic) {
      wide::add_product(factor(c), change.at_nodes.slice(places.capacity), inertias_.slice(c),
                        held_volumes_, own);
    }
    close(change, c, own);
  }
}

}  // namespace kinemesh
