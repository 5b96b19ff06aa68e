#include "movers/mmpde/mmpde_step.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/shift.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

Tolerance tolerance_for(const MoverSettings& settings, Motion motion) {
  const int most_iterations = settings.solver == MeshSolver::ilu ? 5000 : 200;
  // The paper solves every system closely. What a rough solve leaves, the next step takes up.
  if (settings.control == StepControl::paper) return {1e-12, 1e-8, most_iterations};
  return {motion == Motion::shift ? 0.03 : 1e-3, 0, most_iterations};
}

}  // namespace

MmpdeStep::MmpdeStep(const MoverRequest& request, Motion motion)
    : terms_{request.domain.widths(), request.settings.balance, request.settings.boundary, motion,
             request.grid != nullptr},
      restraints_(request),
      shape_{request.domain.nodes, 2, terms_.coupling()},
      coefficients_("mmpde::coefficients", shape_.nodes, shape_.coefficients()),
      matrix_({shape_, coefficients_}, request.settings.solver == MeshSolver::ilu
                                           ? make_incomplete_factors
                                           : make_multigrid),
      solver_((request.settings.solver == MeshSolver::ilu ? make_conjugate_residuals
                                                          : make_bicgstab)(shape_.nodes, 2)),
      tolerance_(tolerance_for(request.settings, motion)),
      rhs_("mmpde::rhs", shape_.nodes, 2),
      motion_("mmpde::motion", shape_.nodes, 2) {}

Field MmpdeStep::solve(ConstField mesh, Field monitor, double step) {
  step_ = step;
  kernels::join_seams(monitor);
  restraints_.match_monitor(monitor);
  kernels::assemble_mmpde(terms_, mesh, monitor, step, coefficients_, rhs_);
  restraints_.impose(terms_, mesh, step, coefficients_, rhs_);
  matrix_.prepare();
  solve_for_motion();
  return motion_;
}

double MmpdeStep::move(ConstField mesh, Field moved) const {
  if (!solved_) {
    kernels::copy_mesh(mesh, moved);
    return 0;
  }
  return largest_safe_share(mesh, moved, [&](double share) {
    if (terms_.motion == Motion::shift) {
      kernels::apply_shift(mesh, motion_, share, moved);
    } else {
      kernels::displace(terms_.widths, mesh, motion_, share, moved);
    }
    restraints_.match_mesh(moved);
    Halo{Halo::copy, {terms_.widths.x, terms_.widths.y}}.fill(moved);
  });
}

double MmpdeStep::estimate_error() {
  // (31) less (28) leaves the same matrix, and half of A times the displacement on the right.
  matrix_.apply(motion_, rhs_);
  kernels::combine(0.5, rhs_, -0.5 / step_, motion_, rhs_);
  kernels::confine(WallNodes::fixed, rhs_);
  solve_for_motion();
  return kernels::bounds(motion_).magnitude();
}

void MmpdeStep::solve_for_motion() {
  solved_ = solver_->solve(matrix_, rhs_, motion_, tolerance_).converged;
  restraints_.confine(motion_);
  kernels::confine(terms_.walls, motion_, restraints_.has_pins());
}

}  // namespace kinemesh
