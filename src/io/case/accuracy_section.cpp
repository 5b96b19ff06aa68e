#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "grid/difference_formulas.hpp"
#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

constexpr Range reachable{[](double a) { return a >= 1e-14 && a < 1; },
                          "at least 1e-14 and below 1"};

/// Whether the formulas that measure the error of this order fit between the walls.
bool can_measure(int order, const Problem& problem) {
  return fewest_nodes_of(problem) >= fewest_nodes_for(order + 2);
}

int suited_order(const Problem& problem, int highest) {
  if (!problem.accuracy.is_smooth || !has_smooth_mesh(problem) || problem.has_noise()) return 2;
  // A line is resolved so finely that order 6 pays only for a tolerance. In a plane it needs room
  // between the walls, and an axis would hold it to order 4.
  const bool suits_six =
      problem.domain.dimensions() == 1
          ? problem.accuracy.tolerance.has_value()
          : fewest_nodes_of(problem) > 16 && problem.domain.symmetry == SymmetryKind::slab;
  const int order = std::min(highest, suits_six ? 6 : 4);
  return order == 2 || can_measure(order, problem) ? order : order - 2;
}

Estimator suited_estimator(const Problem& problem) {
  const bool can_transport = problem.accuracy.is_smooth && problem.method().solves_any_form() &&
                             can_measure(problem.accuracy.order, problem);
  // In a plane, the error's equation takes the walls to be where they should.
  const bool has_free_walls = problem.has_moving_walls() && problem.domain.dimensions() > 1;
  if (can_transport && !has_free_walls) return Estimator::transport;
  return problem.has_noise() ? Estimator::none : Estimator::twin;
}

double suited_time_tolerance(const Problem& problem) {
  const Accuracy& accuracy = problem.accuracy;
  const bool is_line = problem.domain.dimensions() == 1 && !problem.has_upwind_fields();
  // A line is resolved far more finely, and its steps cost little.
  const double usual = is_line ? 1e-6 : TimeSettings().tolerance;
  if (!accuracy.tolerance) return usual;
  const double share = is_line ? 1.0 / 50 : (problem.is_coupled() ? 0.1 : 1);
  return std::clamp(share * *accuracy.tolerance, 1e-13, usual);
}

}  // namespace

void read_tolerance(Table accuracy, Problem& problem) {
  for (const char* key : {"order", "tolerance", "estimate"}) accuracy[key];
  accuracy.refuse_unknown_keys();
  if (accuracy["tolerance"].given())
    problem.accuracy.tolerance = accuracy["tolerance"].number(reachable);
}

void read_accuracy(Table accuracy, Problem& problem) {
  const Setting order = accuracy["order"];
  const Setting tolerance = accuracy["tolerance"];
  const Setting estimate = accuracy["estimate"];
  if (problem.unknowns.empty()) {
    for (const Setting& setting : {order, tolerance, estimate})
      setting.refuse_if_given("it is for equations, but the case has no unknown");
    return;
  }
  Accuracy& result = problem.accuracy;
  if (problem.has_noise())
    tolerance.refuse_if_given("a start with random() is another one on each mesh, so it has none");
  result.is_smooth = !roughness_of(problem);

  const OrderLimit limit = order_limit_of(problem);
  result.order_is_chosen = order.or_text("auto").is_word("auto");
  if (result.order_is_chosen) {
    result.order = suited_order(problem, limit.order);
  } else {
    constexpr Range known{[](double a) { return a == 2 || a == 4 || a == 6; }, "2, 4 or 6"};
    result.order = static_cast<int>(order.number(known));
    if (result.order > limit.order) order.fail(limit.cause);
  }
  if (estimate.or_boolean(true).boolean()) {
    result.estimator = suited_estimator(problem);
  } else if (result.tolerance) {
    estimate.fail("accuracy.tolerance needs the estimate; leave out one of the two");
  }
}

void suit_to_order(const Setting& time, Problem& problem) {
  const int order = problem.accuracy.order;
  problem.monitor.fades = problem.monitor.fades && problem.accuracy.is_smooth;
  problem.mover.serves_high_order = order > 2;
  // A steady mesh need be smooth only for a high order.
  if (problem.is_steady() && problem.coupled.sigma_follows && order == 2)
    problem.coupled.sigma = CoupledSettings().sigma;
  if (problem.has_fixed_nodes() && order > 2) {
    Grid grid = *problem.grid;
    grid.patch_points = order;
    problem.grid = std::make_shared<Grid>(std::move(grid));
  }
  if (problem.time && order > 2 && !problem.is_coupled()) problem.time->fewest_steps = 25;
  // Substeps pass over nothing.
  if (problem.has_fluxes_alone()) problem.time->fewest_steps = 10;
  if (!problem.time || (problem.time->step && !problem.is_coupled())) return;
  const Setting tolerance = Table(time)["tolerance"];
  if (tolerance.is_word("auto")) tolerance.drop();
  if (tolerance.given()) return;
  problem.time->tolerance = suited_time_tolerance(problem);
  problem.time->tolerance_follows = order > 2 && !problem.accuracy.tolerance;
  problem.time->tolerance_follows ? tolerance.or_text("auto")
                                  : tolerance.or_number(problem.time->tolerance);
}

}  // namespace kinemesh::case_file
