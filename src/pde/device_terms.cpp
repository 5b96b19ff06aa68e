#include "pde/device_terms.hpp"

#include "formula/compiler.hpp"
#include "problem/problem.hpp"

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

}  // namespace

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
  return system;
}

std::shared_ptr<const DeviceTerms> compile_terms(const PdeSystem& system) {
  return system.compiled ? system.compiled : std::make_shared<TypedTerms>(system);
}

}  // namespace kinemesh
