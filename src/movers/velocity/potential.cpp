#include "movers/velocity/potential.hpp"

#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/diffusion.hpp"
#include "kernels/movers/velocity/potential.hpp"

namespace kinemesh {

double mean_spacing(const Domain& domain) {
  return domain.length() / std::pow(domain.nodes.count(), 1.0 / domain.dimensions());
}

Potential::Potential(const Domain& domain)
    : shape_{kernels::cells_of(domain.nodes)},
      coefficients_("potential::coefficients", shape_.nodes, shape_.coefficients()),
      matrix_({shape_, coefficients_}),
      solver_(make_bicgstab(shape_.nodes, 1)),
      conductivities_("potential::conductivities", domain.nodes, tensor_entries(domain.nodes)),
      potential_("potential::potential", shape_.nodes) {}

void Potential::take_in(const kernels::Flow& flow, Field surplus) {
  kernels::add_divergence(flow.flux, surplus);
  kernels::subtract_mean(surplus);  // rounding leaves one at a seam, and no potential then exists
}

ConstField Potential::solve(Field surplus, const kernels::Flow& flow, const Tolerance& tolerance) {
  // A constant solves the homogeneous problem. The multigrid gets a matrix that is regular even in
  // single precision, and the iteration the true one.
  constexpr double dominance = 1 + 1e-6;
  kernels::assemble_diffusion(conductivities_, kernels::Unknowns::in_cells, dominance,
                              coefficients_);
  matrix_.prepare();
  const Field diagonal = coefficients_.slice(shape_.centre());
  kernels::scale(1 / dominance, diagonal, diagonal);
  // What an unfinished solve leaves is a drift like any other, which the next step takes up.
  solver_->solve(matrix_, surplus, potential_, tolerance);
  kernels::fill_ghosts(potential_);
  kernels::add_potential_flux(conductivities_, potential_, flow.flux);
  return potential_;
}

}  // namespace kinemesh
