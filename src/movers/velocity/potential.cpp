#include "movers/velocity/potential.hpp"

#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/movers/velocity/potential.hpp"

namespace kinemesh {

Potential::Potential(const MoverRequest& request)
    : weight_(request.settings.weight),
      spacing_(request.domain.length() /
               std::pow(request.domain.nodes.count(), 1.0 / request.domain.dimensions())),
      shape_{kernels::cells_of(request.domain.nodes)},
      coefficients_("potential::coefficients", shape_.nodes, shape_.coefficients()),
      matrix_({shape_, coefficients_}),
      solver_(make_bicgstab(shape_.nodes, 1)),
      conductivities_("potential::conductivities", request.domain.nodes,
                      symmetric_entries(request.domain.dimensions())),
      potential_("potential::potential", shape_.nodes) {}

void Potential::prepare(ConstField mesh, const kernels::Flow& flow) {
  // A constant solves the homogeneous problem. The multigrid gets a matrix that is regular even in
  // single precision, and the iteration the true one.
  constexpr double dominance = 1 + 1e-6;
  kernels::find_conductivities(mesh, spacing_, weight_, flow, conductivities_);
  kernels::assemble_potential(conductivities_, dominance, coefficients_);
  matrix_.prepare();
  const Field diagonal = coefficients_.slice(mesh.is_solid() ? solid_centre : point(0, 0));
  kernels::scale(1 / dominance, diagonal, diagonal);
}

void Potential::find_flux(ConstField mesh, ConstField reference, Field surplus,
                          const kernels::Flow& flow, double tolerance) {
  constexpr double rounding = 1e-12;  // of a cell's share
  prepare(mesh, flow);
  if (reference.components() > 0) {
    kernels::flux_of_displacement(mesh, spacing_, reference, flow);
    kernels::add_divergence(flow.flux, surplus);
    kernels::subtract_mean(surplus);  // rounding leaves one at a seam, and no potential then exists
  }
  // What an unfinished solve leaves is a drift like any other, which the next step takes up.

  solver_->solve(matrix_, surplus, potential_, {tolerance, rounding});
  kernels::fill_ghosts(potential_);
  kernels::add_potential_flux(conductivities_, potential_, flow.flux);
}

}  // namespace kinemesh
