#pragma once

#include <memory>
#include <vector>

#include "kernels/movers/variational/energy.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "movers/restraints.hpp"

namespace kinemesh {

/// One step towards the least energy of a mesh. It is nearly one of Newton's method, for a metric
/// that stays where it is in space.
class Descent {
 public:
  explicit Descent(const MoverRequest& request);

  /// The shift of the nodes, which the caller may change before move(). The metric must be
  /// smoothed.
  Field solve(ConstField mesh, Field metric);

  /// Applies at most the share `most` of the shift, and no more than crushes no cell. Returns that
  /// share.
  double move(ConstField mesh, double most, Field moved) const;

  /// The next step builds its multigrids anew, as it should once the cells have changed much.
  void refresh() { is_stale_ = true; }

  const Restraints& restraints() const { return restraints_; }

  /// Whether the spacing of a plane's lines has kinks. If so, the shift is now one against them.
  bool find_kinks(ConstField mesh, Field room);

 private:
  void solve_along(int axis, ConstField mesh);

  Domain domain_;
  bool walls_stay_;
  Restraints restraints_;
  Array<> pulls_;
  Array<float> stiffnesses_;
  StencilShape shape_;
  Array<> coefficients_;                   ///< of one component at a time
  std::vector<StencilOperator> matrices_;  ///< each keeps a multigrid that suits its component
  std::unique_ptr<LinearSolver> solver_;
  Array<> rhs_;
  Array<> shift_;
  bool is_stale_ = true;
};

/// Turns a monitor into the metric, in place.
void form_metric(const MonitorSettings& settings, Field monitor);
/// Suits the smoothed metric to the order of the scheme that is to use the mesh.
void finish_metric(const MoverRequest& request, ConstField mesh, Field metric);

/// From coarse meshes to fine, with Anderson acceleration.
Adaptation settle_by_descent(const MoverRequest& request, const Target& target, Field mesh);

}  // namespace kinemesh
