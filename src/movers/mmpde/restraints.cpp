#include "movers/mmpde/restraints.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/movers/mmpde/restraints.hpp"

namespace kinemesh {

MmpdeRestraints::MmpdeRestraints(const MoverRequest& request) : Restraints(request) {
  const Extent nodes = domain_.nodes;
  for (const Side side : {left, right, bottom, top}) {
    const bool is_closed = !nodes.periodic(side / 2) && nodes.periodic(1 - side / 2);
    if (!is_closed || request.settings.boundary != WallNodes::slide) continue;
    if (!has_pins() || kernels::bounds(pins(), nodes.nodes_on(side)).highest == 0)
      closed_walls_.push_back(side);
  }
  if (request.grid && request.settings.boundary == WallNodes::slide) cut_ = request.grid->cut;
}

void MmpdeRestraints::match_monitor(Field monitor) const {
  kernels::merge_across_cut(cut_, 0.5, monitor.slice(0));
}

void MmpdeRestraints::match_mesh(Field mesh) const {
  kernels::mirror_across_cut(cut_, domain_.width(0), mesh);
}

void MmpdeRestraints::impose(const kernels::MmpdeTerms& terms, ConstField mesh, double step,
                             Field coefficients, Field rhs) const {
  if (has_grid()) kernels::tie_layers(terms, aspects_at(mesh), mesh, 1 / step, coefficients, rhs);
  for (const Side side : closed_walls_) {
    kernels::hold_closed_wall(terms, side, domain_.lower.at(1 - side / 2), mesh, 1 / step,
                              coefficients, rhs);
  }
  if (has_pins()) kernels::pin_rows(pins(), coefficients);
  confine(rhs);
}

}  // namespace kinemesh
