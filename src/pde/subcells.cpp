#include "pde/subcells.hpp"

#include "kernels/formula/quadrature.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/subcells.hpp"

namespace kinemesh {
namespace {

/// Of a source's integral, in each piece of a cell.
constexpr double doubted_share = 3e-5;

}  // namespace

Subcells::Subcells(const PdeSystem& system, const std::map<std::string, Expression>& definitions,
                   const Region& region)
    : system_(system),
      visible_(static_cast<int>(system.field_names.size())),
      widths_(region.box.widths()),
      central_flows_(Scheme::central, system, region),
      upwind_flows_(Scheme::upwind, system, region) {
  if (system.order > 2) return;  // the wide schemes read all terms at points
  const std::vector<Unknown>& unknowns = system.unknowns;
  const std::vector<std::string>& field_names = system.field_names;
  const Extent nodes = system.nodes;
  RoughFactors rough;
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    Terms& terms = system_.unknowns[c].terms;
    if (const auto source = rough.set_apart(terms.source().expression.with(definitions), region))
      terms.replace(Role::source, 0, *source);
    const Expression along_x = unknowns[c].terms.diffusion(0).expression.with(definitions);
    const Expression along_y = unknowns[c].terms.diffusion(1).expression.with(definitions);
    if (!is_rough(along_x, region) && !is_rough(along_y, region)) continue;
    std::vector<Program>& resistivities = layered_.emplace_back(Layered{c, {}}).resistivities;
    resistivities.emplace_back(std::vector{resistivity_of(along_x)}, field_names);
    if (!along_x.is_same_as(along_y))
      resistivities.emplace_back(std::vector{resistivity_of(along_y)}, field_names);
  }
  for (const Expression& factor : rough.factors())
    factors_.push_back({Program({system.is_round ? factor * Expression::variable("x") : factor}),
                        !factor.depends_on("t")});
  system_.field_names.insert(system_.field_names.end(), rough.names().begin(), rough.names().end());
  for (const int c : central_flows_.unknowns()) {
    system_.field_names.push_back("inflow of " + unknowns[c].name);
    Terms& terms = system_.unknowns[c].terms;
    terms.replace(Role::source, 0,
                  terms.source().expression + Expression::variable(system_.field_names.back()));
  }
  if (!factors_.empty()) loads_ = Array<>("subcells::loads", nodes, kernels::load_components);
  if (!layered_.empty()) links_ = Array<>("subcells::links", nodes, 2 * kernels::link_components);
}

void Subcells::begin_step() {
  for (Factor& factor : factors_) factor.allowance.reset();
}

void Subcells::integrate(Factor& factor, double time, const MovingVolumes& volumes, Field means) {
  if (factor.allowance && !volumes.moves()) return;
  const kernels::StageGeometry geometry = volumes.geometry();
  const auto bound_with = [&](double allowance) {
    return kernels::integrate_cells(factor.program.code(), time, geometry.mesh, widths_, allowance,
                                    system_.is_round, loads_);
  };
  if (factor.allowance) {
    bound_with(*factor.allowance);
  } else {
    Allowance allowance(doubted_share);
    while (allowance.tighten(bound_with(allowance.value()))) {
    }
    if (factor.is_steady) factor.allowance = allowance.value();
  }
  kernels::join_seams(loads_);
  kernels::gather_loads(loads_, geometry.area, means);
}

void Subcells::enter_stage(double time, const WallData& walls, MovingVolumes& volumes,
                           Field fields) {
  const kernels::StageGeometry geometry = volumes.geometry();
  int hidden = visible_;
  for (Factor& factor : factors_) integrate(factor, time, volumes, fields.slice(hidden++));
  if (hidden < fields.components()) {
    const Field inflows = fields.slice(hidden, fields.components() - hidden);
    kernels::fill(0, inflows);
    central_flows_.add({time, geometry.mesh, fields}, walls,
                       [&](int n) { return inflows.slice(n); });
    kernels::divide(inflows, geometry.area, inflows);
  }
  for (const auto& [unknown, resistivities] : layered_) {
    const Field faces = volumes.own_faces(unknown);
    for (const int direction : {0, 1}) {
      if (direction < static_cast<int>(resistivities.size()))
        kernels::measure_links(resistivities[direction].code(), time, geometry.mesh, fields,
                               links_);
      kernels::weigh_faces(direction, links_, faces);
    }
    kernels::join_seams(faces);
  }
}

}  // namespace kinemesh
