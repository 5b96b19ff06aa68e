#include "pde/device_terms.hpp"

#include <cmath>

#include "formula/compiler.hpp"
#include "formula/divergence.hpp"
#include "problem/schemes.hpp"

namespace kinemesh {
namespace {

Program program_for(const TermLayout& layout, Site site, int side, const PdeSystem& system) {
  std::vector<Expression> outputs;
  for (const auto& [equation, term, unknown, by] : layout.entries(site)) {
    Expression& output =
        outputs.emplace_back(term_of(system.unknowns[equation], term, side).expression);
    if (unknown < 0) continue;
    const std::string& name = system.unknowns[unknown].name;
    output = output.derivative(by == 0 ? name : derivative_names(name).at(by - 1));
  }
  Places places = places_of_arguments(system.field_names);
  for (const int axis : {0, 1}) places[normal_names.at(axis)] = {Store::mesh, 2 + axis};
  return {places, outputs};
}

class TypedTerms : public DeviceTerms {
 public:
  explicit TypedTerms(const PdeSystem& system)
      : DeviceTerms({system.unknowns, system.is_general, false}) {
    for (const Site site : {Site::nodes, Site::faces})
      programs_.push_back(program_for(layout(), site, 0, system));
    for (int side = 0; side < side_count; ++side)
      programs_.push_back(program_for(layout(), Site::walls, side, system));
  }

  void evaluate(Site site, const Box& box, const Arguments& arguments,
                Field results) const override {
    programs_[static_cast<int>(site) + (site == Site::walls ? box[1].first : 0)].evaluate(
        box, arguments, results);
  }

  bool reads_gradients() const override { return programs_.front().reads_gradients(); }

 private:
  std::vector<Program> programs_;  ///< for the nodes, the faces and each wall
};

/// In a thinner one, a friction would be too stiff for Newton's method.
double thinnest_film(const Unknown& depth, const Problem& problem) {
  const double deepest = range_at_start(depth, problem).value_or(kernels::Interval{}).highest;
  return deepest > 0 && std::isfinite(deepest) ? 1e-6 * deepest
                                               : 1e-9 * problem.region().box.width(0);
}

/// The waves take over the push of the bed, and the other terms must have a value on dry ground.
void leave_water_to_waves(const WaveSystem& waves, const Problem& problem,
                          std::vector<Unknown>& unknowns) {
  if (!waves.depth || !waves.is_upwind) return;
  const double least =
      waves.sound_is_of_depth ? thinnest_film(unknowns[*waves.depth], problem) : least_depth;
  std::map<std::string, Expression> flat;
  for (int axis = 0; waves.bed && axis < 2; ++axis)
    flat[gradient_names(problem.givens[waves.bed->given].name).at(axis)] = 0;
  for (const int c : waves.unknowns) {
    for (auto& [role, axis, formula] : unknowns[c].terms) {
      if (role == Role::source) formula.expression = formula.expression.with(flat);
      // A lone field's terms would lose their derivatives at zero, where its water begins to run.
      if (role != Role::flux && waves.unknowns.size() > 1)
        formula.expression =
            with_least_depth(formula.expression, unknowns[*waves.depth].name, least);
    }
  }
}

}  // namespace

DomainShape shape_of(const Problem& problem) {
  const Domain& domain = problem.domain;
  DomainShape shape{domain.nodes, problem.grid ? Triple{} : domain.halo().periods,
                    domain.symmetry != SymmetryKind::slab};
  const double width = problem.region().box.width(0);
  for (int side = 0; shape.is_round && side < 2 * domain.dimensions(); ++side) {
    if (domain.nodes.periodic(side / 2) || problem.wall_speeds.at(side)) continue;
    double radius = side == left ? domain.lower[0] : domain.upper[0];
    if (problem.grid) {
      radius = 0;
      const Box wall = problem.grid->extent.nodes_on(static_cast<Side>(side));
      for (int j = wall[1].first; j < wall[1].end; ++j) {
        for (int i = wall[0].first; i < wall[0].end; ++i)
          radius = std::max(radius, problem.grid->coordinates[j * domain.nodes.nx() + i]);
      }
    }
    shape.on_axis.at(side) = radius <= 1e-12 * width;
  }
  return shape;
}

PdeSystem system_of(const Problem& problem) {
  PdeSystem system{problem.unknowns,
                   problem.field_names(),
                   problem.domain.nodes,
                   problem.compiled_terms,
                   problem.grid ? problem.grid->cut : 0,
                   problem.beyond_basic || problem.is_steady(),
                   problem.is_steady(),
                   problem.domain.symmetry != SymmetryKind::slab};
  for (int side = 0; side < side_count; ++side)
    system.moving_walls.at(side) = problem.wall_speeds.at(side).has_value();
  system.order = problem.accuracy.order;
  system.is_smooth = problem.accuracy.is_smooth;
  system.transports_error = problem.accuracy.estimator == Estimator::transport;
  system.is_still = problem.method().is(MethodInfo::still) && !problem.has_moving_walls();
  const DomainShape shape = shape_of(problem);
  system.periods = shape.periods;
  system.on_axis = shape.on_axis;

  const auto definitions = definitions_of(problem.givens);
  for (int c = 0; c < static_cast<int>(problem.unknowns.size()); ++c) {
    const Terms& terms = problem.unknowns[c].terms;
    const std::array flux{terms.flux(0).expression.with(definitions),
                          terms.flux(1).expression.with(definitions)};
    if (is_solenoidal({flux[0], flux[1]}, system.field_names, problem.region()))
      system.solenoidal_fluxes[c] = flux;
  }
  if (!problem.has_upwind_fields()) return system;
  for (const std::vector<int>& members : linked_by_fluxes(problem.unknowns)) {
    system.waves.push_back(wave_system_of(members, problem.unknowns, problem.givens));
    leave_water_to_waves(system.waves.back(), problem, system.unknowns);
  }
  return system;
}

std::shared_ptr<const DeviceTerms> compile_terms(const PdeSystem& system) {
  return system.compiled ? system.compiled : std::make_shared<TypedTerms>(system);
}

}  // namespace kinemesh
