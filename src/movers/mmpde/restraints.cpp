#include "movers/mmpde/restraints.hpp"

#include "curvilinear/chart.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/movers/mmpde/restraints.hpp"

namespace kinemesh {

Restraints::Restraints(const MoverRequest& request) : domain_(request.domain) {
  const Extent nodes = domain_.nodes;
  const std::vector<bool>& pins = request.settings.pins;
  if (!pins.empty()) {
    const auto first = pins.begin() + std::ptrdiff_t{nodes.nx()} * nodes.begin(1);
    pins_ =
        upload("restraints::pins", nodes, std::vector<double>(first, first + nodes.held().count()));
  }
  for (const Side side : {left, right, bottom, top}) {
    const bool is_closed = !nodes.periodic(side / 2) && nodes.periodic(1 - side / 2);
    if (!is_closed || request.settings.boundary != WallNodes::slide) continue;
    if (!has_pins() || kernels::bounds(pins_, nodes.nodes_on(side)).highest == 0)
      closed_walls_.push_back(side);
  }
  if (!request.grid) return;
  if (request.settings.boundary == WallNodes::slide) cut_ = request.grid->cut;
  grid_aspects_ = Array<>("restraints::grid_aspects", request.grid->extent);
  kernels::log_aspects(Chart(*request.grid).nodes(), grid_aspects_);
  aspects_ = Array<>("restraints::aspects", nodes);
}

void Restraints::match_monitor(Field monitor) const {
  kernels::merge_across_cut(cut_, 0.5, monitor.slice(0));
}

void Restraints::match_mesh(Field mesh) const {
  kernels::mirror_across_cut(cut_, domain_.width(0), mesh);
}

void Restraints::impose(const kernels::MmpdeTerms& terms, ConstField mesh, double step,
                        Field coefficients, Field rhs) const {
  if (has_grid()) {
    if (!ties_are_held_) kernels::read_at_parameters(grid_aspects_, domain_.upper, mesh, aspects_);
    kernels::join_seams(aspects_);
    kernels::tie_layers(terms, aspects_, mesh, 1 / step, coefficients, rhs);
  }
  for (const Side side : closed_walls_) {
    kernels::hold_closed_wall(terms, side, domain_.lower.at(1 - side / 2), mesh, 1 / step,
                              coefficients, rhs);
  }
  if (has_pins()) kernels::pin_rows(pins_, coefficients);
  confine(rhs);
}

void Restraints::confine(Field motion) const {
  if (has_pins()) kernels::clear_pinned(pins_, motion);
}

void Restraints::show_to(Symmetry& symmetry) const {
  if (has_pins()) symmetry.observe(pins_);
  if (has_grid()) symmetry.observe(aspects_);
}

}  // namespace kinemesh
