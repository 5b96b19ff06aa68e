#include "movers/variational/descent.hpp"

#include <cmath>

#include "kernels/geometry/shift.hpp"
#include "kernels/linear/diffusion.hpp"
#include "kernels/movers/variational/kinks.hpp"

namespace kinemesh {

void form_metric(const MonitorSettings& settings, Field monitor) {
  const Vector stretch = settings.stretch_factors();
  kernels::metric_from_monitor(settings.sizing, {stretch.x, stretch.y, 1}, monitor);
}

void finish_metric(const MoverRequest& request, ConstField mesh, Field metric) {
  if (!request.settings.serves_high_order) return;
  const double mean = kernels::metric_volume(mesh, metric) / request.domain.measure();
  kernels::square_to_walls(1.5 * mean, metric);
}

Descent::Descent(const MoverRequest& request)
    : domain_(request.domain),
      walls_stay_(request.settings.boundary == WallNodes::fixed),
      restraints_(request),
      pulls_("variational::pulls", domain_.nodes, domain_.dimensions() << domain_.dimensions()),
      stiffnesses_("variational::stiffnesses", domain_.nodes,
                   domain_.dimensions() * tensor_entries(domain_.nodes)),
      shape_{domain_.nodes},
      coefficients_("variational::coefficients", domain_.nodes, shape_.coefficients()),
      solver_(make_bicgstab(domain_.nodes, 1)),
      rhs_("variational::rhs", domain_.nodes),
      shift_("variational::shift", domain_.nodes, domain_.dimensions()) {
  for (int axis = 0; axis < domain_.dimensions(); ++axis)
    matrices_.emplace_back(Stencil{shape_, coefficients_});
}

Field Descent::solve(ConstField mesh, Field metric) {
  const int dimensions = domain_.dimensions();
  kernels::join_seams(metric);
  const double cell = kernels::metric_volume(mesh, metric) / domain_.nodes.cell_count();
  const kernels::CellEnergies cells{pulls_, stiffnesses_};
  kernels::expand_energies(mesh, metric, std::pow(cell, -2.0 / dimensions), cells);
  if (restraints_.has_grid()) kernels::tie_cells(restraints_.aspects_at(mesh), mesh, cells);
  kernels::join_seams(pulls_);
  for (int axis = 0; axis < dimensions; ++axis)
    Halo{Halo::untouched}.fill_along(axis, cells.stiffnesses);
  for (int axis = 0; axis < dimensions; ++axis) solve_along(axis, mesh);
  is_stale_ = false;
  return shift_;
}

void Descent::solve_along(int axis, ConstField mesh) {
  const Extent& nodes = domain_.nodes;
  const kernels::Holds holds{axis, walls_stay_, restraints_.pins()};
  const bool is_loose =
      nodes.periodic(axis) && !restraints_.has_pins() && (!walls_stay_ || nodes.periodic(1 - axis));
  const int entries = tensor_entries(nodes);
  // A loose mesh can slide round as a whole, so its matrix would be singular.
  kernels::assemble_diffusion(stiffnesses_.slice(entries * axis, entries),
                              kernels::Unknowns::at_nodes, is_loose ? 1 + 1e-6 : 1, coefficients_);
  kernels::stiffen_held(holds, coefficients_.slice(shape_.centre()));
  kernels::gather_pulls(pulls_, axis, rhs_);
  kernels::clear_held(holds, rhs_);
  if (is_stale_) matrices_[axis].prepare();
  const Field shift = shift_.slice(axis);
  solver_->solve(matrices_[axis], rhs_, shift, {0.1, 0, 20});
  kernels::clear_held(holds, shift);
  if (is_loose) {
    // Its nodes keep the mean place that they have on the uniform mesh.
    const double even = 0.5 - 0.5 / nodes.distinct(axis);
    const double place =
        (kernels::mean(mesh.slice(axis)) - domain_.lower.at(axis)) / domain_.width(axis);
    kernels::scale_and_shift(1, even - place - kernels::mean(shift), shift);
  }
  kernels::join_seams(shift);
}

bool Descent::find_kinks(ConstField mesh, Field room) {
  constexpr double allowed = 0.1;
  const Field gradings = room.slice(0, 2);
  kernels::measure_gradings(mesh, gradings);
  kernels::join_seams(gradings);
  if (kernels::shift_against_kinks(gradings, allowed, shift_) < 1.5 * allowed) return false;
  for (const int axis : {0, 1})
    kernels::clear_held({axis, walls_stay_, restraints_.pins()}, shift_.slice(axis));
  return true;
}

double Descent::move(ConstField mesh, double most, Field moved) const {
  constexpr double kept = 0.3;  // of each corner's Jacobian
  const auto read = [&](double share, kernels::Between between) {
    kernels::apply_shift(mesh, shift_, share * most, moved, between);
    domain_.halo().fill(moved);
  };
  read(1, kernels::Between::cubics);
  if (kernels::jacobian_retained(mesh, moved) >= kept) return most;
  const auto read_lines = [&](double share) { read(share, kernels::Between::lines); };
  return most * largest_safe_share(mesh, moved, read_lines, kept);
}

}  // namespace kinemesh
