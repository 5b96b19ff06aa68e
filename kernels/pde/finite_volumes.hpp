// One implicit Runge-Kutta stage of u_t + div F = div(D grad u) + S, for one unknown u:
//
//   stage_area (u - start) = carried + weight rate(u)
//
// The rate is the net inflow to the moving control volume and its source, less `start` times the
// growth of its area. A constant therefore has no rate at all.
#pragma once

#include "kernels/linear/stencil.hpp"
#include "kinemesh/detail/layout.hpp"

namespace kinemesh::kernels {

using namespace detail::layout;

/// A time step, as seen from one of its stages.
struct StepSpan {
  double to_middle = 0;
  double length = 0;
};

struct StageGeometry {
  ConstField mesh;
  ConstField faces;
  ConstField area;
  ConstField stage_area;  ///< the area as the Runge-Kutta method integrates it
  /// In a body of revolution, `area` and the faces are weighted by the radius, and this is not.
  ConstField plane_area{};
  ConstField velocity{};
  StepSpan step{};
};

struct StageEquation {
  ConstField u;
  ConstField start;
  ConstField carried;  ///< from the earlier stages
  ConstField terms;
  double weight;
  double scale;  ///< of u; the equation is divided by it and by the stage area
  /// False if the upwind flux carries u: the terms then hold no F, and the faces sweep nothing up.
  bool swept = true;
  /// False if the equation is to be 0 = weight rate(u), to which inertia.hpp may add a left side.
  bool is_inert = true;
};

/// How an equation depends on one unknown.
struct Dependence {
  ConstField slopes;
  double scale;  ///< in which that unknown's update is measured
  bool is_own;
};

/// The right side less the left, with no flux through the walls but that of the node's own F.
void stage_residual(const StageGeometry& geometry, const StageEquation& equation, Field residual);

/// rate(u) itself, as an explicit method needs it. The walls are left as in stage_residual.
void stage_rate(const StageGeometry& geometry, const StageEquation& equation, Field rate);

/// The largest share of a node's value that diffusion hands to its neighbours in unit time.
double diffusion_rate(const StageGeometry& geometry, ConstField terms);

/// The nine derivatives of the left side less the right. On a wall some refer to ghosts.
void stage_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                    const Dependence& dependence, Field block);

/// The one derivative, where only the source reads the unknown, and only its value.
void pointwise_jacobian(const StageGeometry& geometry, const StageEquation& equation,
                        const Dependence& dependence, Field block);

/// Of the rows off the walls, each summed over its coefficients.
double mean_magnitude(ConstField block);

/// Adds to such a block the diffusion with which its central differences become upwind ones.
void upwind_block(Field block);

/// weight rate(u), from the equation itself, which does not amplify Newton's error as rate() would.
void stage_increment(ConstField stage_area, const StageEquation& equation, Field increment);

/// Changes an update, in proportion to its size at each node, until its integral is `factor` times
/// that of the residual. A conserved total is then right, whatever is left at single nodes.
void match_total(ConstField volumes, double factor, ConstField residual, Field update);

struct Update {
  double largest;  ///< change
  double lowest;   ///< value of the new u
  double highest;
};

/// u += scale * change.
Update apply_update(double scale, ConstField change, Field u);

}  // namespace kinemesh::kernels
