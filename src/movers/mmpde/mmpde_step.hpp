#pragma once

#include <memory>

#include "kernels/movers/mmpde/mmpde.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "movers/mmpde/restraints.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// One backward Euler step of the moving mesh PDE, with coefficients frozen at its start.
/// Steps are in units of tau.
class MmpdeStep {
 public:
  MmpdeStep(const MoverRequest& request, Motion motion);

  /// The motion of the nodes. The caller may change it before move(). Joins the monitor's seams and
  /// cut.
  Field solve(ConstField mesh, Field monitor, double step);

  /// Applies as much of the motion as crushes no cell, and returns that share. It is zero if the
  /// linear system could not be solved.
  double move(ConstField mesh, Field moved) const;

  /// The largest local error of the last step, Huang (30) and (31). Overwrites the motion.
  double estimate_error();

  MmpdeRestraints& restraints() { return restraints_; }

 private:
  void solve_for_motion();

  kernels::MmpdeTerms terms_;
  MmpdeRestraints restraints_;
  StencilShape shape_;
  Array<> coefficients_;
  StencilOperator matrix_;
  std::unique_ptr<LinearSolver> solver_;
  Tolerance tolerance_;
  Array<> rhs_;
  Array<> motion_;
  double step_ = 0;
  bool solved_ = false;
};

/// The steady state in Huang's way: steps chosen by their local error, up to a fixed cap.
Adaptation settle_as_in_paper(const MoverRequest& request, const Target& target, Field mesh);
/// Or by shifts, from coarse meshes to fine, with Anderson acceleration and a damping that adapts.
Adaptation settle_adaptively(const MoverRequest& request, const Target& target, Field mesh);

}  // namespace kinemesh
