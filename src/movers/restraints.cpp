#include "movers/restraints.hpp"

#include "curvilinear/chart.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/movers/restraints.hpp"

namespace kinemesh {

Restraints::Restraints(const MoverRequest& request) : domain_(request.domain) {
  const Extent nodes = domain_.nodes;
  const std::vector<bool>& pins = request.settings.pins;
  if (!pins.empty()) pins_ = upload("restraints::pins", nodes, held_part(pins, nodes));
  if (!request.grid || nodes.is_solid()) return;
  grid_aspects_ = Array<>("restraints::grid_aspects", request.grid->extent);
  kernels::log_aspects(Chart(*request.grid).nodes(), grid_aspects_);
  aspects_ = Array<>("restraints::aspects", nodes);
}

void Restraints::confine(Field motion) const {
  if (has_pins()) kernels::clear_pinned(pins_, motion);
}

ConstField Restraints::aspects_at(ConstField mesh) const {
  if (!ties_are_held_) kernels::read_at_parameters(grid_aspects_, domain_.upper, mesh, aspects_);
  kernels::join_seams(aspects_);
  return aspects_;
}

void Restraints::show_to(Symmetry& symmetry) const {
  if (has_pins()) symmetry.observe(pins_);
  if (has_grid()) symmetry.observe(aspects_);
}

}  // namespace kinemesh
