#include "curvilinear/chart.hpp"

#include "kernels/core/mirror.hpp"
#include "kernels/geometry/chart.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {

Chart::Chart(const Grid& grid)
    : nodes_(upload("chart::nodes", grid.extent, grid.coordinates)),
      lengths_(grid.lengths),
      cut_(grid.cut),
      patch_points_(grid.patch_points) {
  kernels::fill_ghosts(nodes_);
  if (!grid.formulas.empty())
    formulas_.emplace(grid.formulas, std::vector<std::string>{}, grid.extent.dimensions());
}

void Chart::place(ConstField parameters, Field mesh) const {
  if (formulas_) {
    formulas_->evaluate(mesh.nodes(), {0, parameters}, mesh);
  } else {
    kernels::read_at_parameters(nodes_, lengths_, parameters, mesh, patch_points_);
  }
  // A seam closes in space, so no period is added.
  Halo{Halo::copy, {}, mesh.extent() == nodes_.extent() ? cut_ : 0}.fill(mesh);
}

}  // namespace kinemesh
