#include "driver/attempts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "problem/defaults.hpp"

namespace kinemesh {
namespace {

// As shares of the tolerance. The estimate may be off by a factor of two.
constexpr double accepted = 0.5;
/// On a line, a near miss costs more than some spare nodes.
double aim(int dimensions) { return dimensions == 1 ? 0.2 : 0.35; }

/// Along an axis. Beyond them a run takes days, or rounding has the upper hand.
int most_nodes(int dimensions) { return dimensions == 1 ? 20001 : 2049; }
/// The same while no estimate says how many are needed.
int most_nodes_untried(const Problem& problem) {
  const bool diffuses = std::any_of(problem.unknowns.begin(), problem.unknowns.end(),
                                    std::mem_fn(&Unknown::diffuses));
  const bool is_line = problem.domain.dimensions() == 1;
  return diffuses ? (is_line ? 2561 : 641) : (is_line ? 321 : 161);
}

double largest_error(const Summary& summary) {
  double largest = 0;
  for (const EstimatedError& error : summary.estimated_errors)
    largest = std::max(largest, error.largest_relative);
  return largest;
}

std::string text_of(const int (&nodes)[2]) {
  return nodes[1] == 1 ? fmt::format("{} nodes", nodes[0])
                       : fmt::format("{} x {} nodes", nodes[0], nodes[1]);
}

}  // namespace

Attempts::Attempts(const Problem& problem)
    : problem_(problem),
      plan_{{problem.domain.nodes.nx(), problem.domain.nodes.ny()}, 0, 1, false, may_repeat()} {}

bool Attempts::may_repeat() const {
  const Accuracy& accuracy = problem_.accuracy;
  return accuracy.tolerance || (accuracy.order_is_chosen && accuracy.order > 2) ||
         !problem_.prone_to_shocks.empty();
}

Problem Attempts::problem_for(const Plan& plan) const {
  const Extent nodes(plan.nodes[0], plan.nodes[1]);
  const bool has_own_nodes =
      nodes.nx() == problem_.domain.nodes.nx() && nodes.ny() == problem_.domain.nodes.ny();
  std::vector<std::string> upwind = problem_.upwind_fields();
  if (plan.upwinds)
    upwind.insert(upwind.end(), problem_.prone_to_shocks.begin(), problem_.prone_to_shocks.end());
  const Variation variation{has_own_nodes ? std::nullopt : std::optional(nodes),
                            plan.order > 0 ? std::optional(plan.order) : std::nullopt, true,
                            upwind};
  Problem problem =
      has_own_nodes && plan.order == 0 && !plan.upwinds ? problem_ : problem_.varied(variation);
  if (problem.time) problem.time = problem.time->with_errors_times(plan.time_errors);
  if (plan.uses_twin) problem.accuracy.estimator = Estimator::twin;
  if (plan.is_tamed) tame_monitor(problem);
  problem.accuracy.is_provisional = plan.is_provisional;
  return problem;
}

Problem Attempts::problem() const { return problem_for(plan_); }

std::string Attempts::announcement() const {
  return fmt::format("attempt {}: {}{}{}{}{}", number(), text_of(plan_.nodes),
                     plan_.upwinds ? " with the upwind scheme" : "",
                     plan_.is_tamed ? " on a milder mesh" : "",
                     plan_.order > 0 ? fmt::format(" at order {}", plan_.order) : "",
                     cause_.empty() ? "" : ", since " + cause_);
}

bool Attempts::conclude(Summary& summary) {
  // A solution that ends by its own nature is judged by the outputs before that.
  const bool has_result = summary.succeeded() || summary.ends_by_nature;
  made_.push_back({plan_, summary.order, has_result ? largest_error(summary) : NAN,
                   has_result && summary.estimate_is_trusted && confirms_end(summary),
                   summary.seconds});
  const std::optional<double> tolerance = problem_.accuracy.tolerance;
  const Made& last = made_.back();
  const bool is_accepted = tolerance && last.is_trusted && last.error <= accepted * *tolerance;
  if (summary.status == "interrupted" || !plan_.is_provisional || (has_result && !tolerance) ||
      (is_accepted && !refine_peak(summary))) {
    complete(summary);
    return true;
  }
  if (is_accepted) return false;
  cause_ = has_result ? fmt::format("the estimate was {:.2g}{}", last.error,
                                    last.is_trusted ? "" : ", and not to be trusted")
                      : summary.message.substr(0, summary.message.find(';'));
  if (!last.is_trusted && turn_upwind(summary)) return false;
  if (!tolerance) {
    plan_.is_tamed = summary.mesh_was_uneven && can_tame_monitor();
    // A front that is too sharp for one high order is mostly so for the other.
    const bool tries_four = plan_.is_tamed || (summary.order == 6 && !summary.was_too_sharp);
    plan_.order = tries_four ? 4 : 2;
    plan_.is_provisional = tries_four || !problem_.prone_to_shocks.empty();
    return false;
  }
  const auto hindrance =
      last.is_trusted ? refine_for_tolerance(summary.steps) : refine_after_trouble(summary);
  return hindrance && give_up(*hindrance, summary);
}

bool Attempts::turn_upwind(const Summary& summary) {
  const bool has_tried_all = summary.order == 2 && !summary.succeeded();
  if (problem_.prone_to_shocks.empty() || plan_.upwinds ||
      !(summary.was_too_sharp || has_tried_all))
    return false;
  plan_ = {{plan_.nodes[0], plan_.nodes[1]}, 0, 1, false, problem_.accuracy.tolerance.has_value()};
  plan_.upwinds = true;
  plan_.nodes[0] = problem().domain.nodes.nx();  // a line has another default then
  return true;
}

// A coarse mesh can make a solution run away, but not at the same time as a finer one.
bool Attempts::confirms_end(const Summary& summary) {
  const double end = summary.ends_by_nature ? summary.time.value() - problem_.start_time() : NAN;
  const double earlier = std::exchange(last_end_, end);
  const double share = std::clamp(10 * problem_.accuracy.tolerance.value_or(1), 1e-3, 1e-2);
  return !summary.ends_by_nature || std::abs(end - earlier) < share * end;
}

// A mean says little of a narrow peak. One attempt is spent on it, since at a singular corner no
// number of them would do.
bool Attempts::refine_peak(const Summary& summary) {
  double local = 0;
  for (const EstimatedError& error : summary.estimated_errors)
    local = std::max(local, error.largest_local);
  const double excess = local / std::max(0.01, 10 * problem_.accuracy.tolerance.value());
  if (excess <= 1 || problem_.has_fixed_nodes() || std::exchange(has_refined_peak_, true))
    return false;
  cause_ = fmt::format("the estimate was {:.2g} at one place", local);
  Plan plan = plan_;
  plan.time_errors /= 2 * excess;
  return !adopt(plan, std::clamp(std::pow(2 * excess, 1.0 / summary.order), 1.4, 2.0));
}

bool Attempts::can_tame_monitor() const { return !plan_.is_tamed && is_tameable(problem_); }

std::optional<double> Attempts::observed_order() const {
  if (made_.size() < 2) return std::nullopt;
  const Made& last = made_.back();
  const Made& before = made_[made_.size() - 2];
  // Steps that were not refined too may have been what held the error up.
  const bool keeps_pace = !problem_.time || last.plan.time_errors < before.plan.time_errors;
  if (!before.is_trusted || before.order != last.order || !keeps_pace ||
      last.plan.nodes[0] == before.plan.nodes[0])
    return std::nullopt;
  return std::log(before.error / last.error) /
         std::log((last.plan.nodes[0] - 1.0) / (before.plan.nodes[0] - 1));
}

// In a plane, n steps with the tolerance e leave an error of up to 0.6 n e^(4/3).
double Attempts::time_errors_for(int steps) const {
  if (!problem_.time || problem_.time->step || problem_.is_coupled()) return 1;
  const double tolerance = plan_.time_errors * problem_.time->tolerance;
  const double left = 0.6 * steps * std::pow(tolerance, 4.0 / 3);
  return plan_.time_errors * 0.25 * problem_.accuracy.tolerance.value() / left;
}

std::optional<std::string> Attempts::refine_for_tolerance(int steps) {
  const Made& last = made_.back();
  const int dimensions = problem_.domain.dimensions();
  const double excess = last.error / (aim(dimensions) * problem_.accuracy.tolerance.value());
  const bool is_smooth = problem().accuracy.is_smooth;
  const std::optional<double> observed = observed_order();
  const bool falls_short = observed && *observed < 0.6 * last.order;
  const double order = falls_short ? std::max(*observed, 0.05) : last.order;
  const double growth = std::pow(excess, 1 / order);

  // A coarse mesh says little of how the error goes on falling.
  const double longest = std::max(plan_.nodes[0], plan_.nodes[1]) - 1;
  const double needed = 1 + longest * growth;
  const bool is_telling = observed && longest >= (dimensions == 1 ? 300 : 80);
  if (is_telling && needed > (falls_short && is_smooth ? 4 : 1) * most_nodes(dimensions)) {
    return fmt::format("the error falls with order {:.1f}{}, and would need {} nodes{}",
                       std::max(0.0, std::min<double>(*observed, last.order)),
                       falls_short ? " only, as it does at a jump, a corner or near rounding" : "",
                       needed > 1e6 ? "millions of" : fmt::format("some {:.0f}", needed),
                       dimensions == 1 ? "" : " each way");
  }
  Plan plan = plan_;
  // The two last attempts are to be far enough apart for the last to be most of the cost.
  const double most = falls_short || !is_smooth ? 2 : 3;
  const double least = dimensions == 1 ? (made_.size() == 1 ? 1.6 : 2) : 1.3;
  const double chosen = growth > most ? std::clamp(growth / 2, 2.0, most) : std::max(growth, least);
  // The first steps suit the tolerance, unless their errors grow much with time.
  const bool suspects_steps =
      !is_smooth || excess < 20 || (problem_.time && problem_.time->step) ||
      (made_.size() > 1 && made_[made_.size() - 2].is_trusted && last.error > 2 * expected_);
  const double gain = std::pow(chosen, last.order);
  if (suspects_steps) plan.time_errors /= std::min(gain, excess);
  if (growth <= most) plan.time_errors = std::min(plan.time_errors, time_errors_for(steps));
  expected_ = last.error / gain;
  if (problem_.has_fixed_nodes()) {
    // The steps are all that can be refined.
    const bool has_helped = made_.size() == 1 || last.error < 0.7 * made_[made_.size() - 2].error;
    if (!problem_.time || !has_helped) return "the grid sets the nodes; try a finer one";
    plan_.time_errors /= std::min(excess, 30.0);
    return std::nullopt;
  }
  return adopt(plan, chosen);
}

std::optional<std::string> Attempts::refine_after_trouble(const Summary& summary) {
  if (problem_.has_fixed_nodes()) return cause_ + "; try a finer grid";
  if (2 * std::max(plan_.nodes[0], plan_.nodes[1]) - 1 > most_nodes_untried(problem_) &&
      made_.size() > 1)
    return fmt::format("even on {}, {}", text_of(plan_.nodes), cause_);
  Plan plan = plan_;
  const bool is_uneven = summary.mesh_was_uneven && std::exchange(was_uneven_, true);
  if (is_uneven && can_tame_monitor()) {
    plan.is_tamed = true;
  } else if (is_uneven && std::isfinite(made_.back().error)) {
    plan.uses_twin = true;
  } else if (is_uneven && problem_.accuracy.order_is_chosen && summary.order > 2) {
    plan.order = summary.order - 2;
  } else if (!summary.was_too_sharp && summary.estimate_is_trusted &&
             !std::isfinite(made_.back().error) && ++failures_ == 3) {
    return cause_;
  }
  // An error that has grown large may be that of the steps.
  const bool has_grown =
      !is_uneven && !summary.was_too_sharp &&
      (made_.back().error > problem_.accuracy.tolerance.value() || !summary.estimate_is_trusted);
  if (problem_.time && (problem_.time->step || has_grown)) plan.time_errors /= 8;
  return adopt(plan, is_uneven ? 1 : 2);
}

std::optional<std::string> Attempts::adopt(Plan plan, double growth) {
  const int dimensions = problem_.domain.dimensions();
  for (int axis = 0; axis < dimensions; ++axis)
    plan.nodes[axis] = 1 + 2 * static_cast<int>(std::ceil(growth * (plan.nodes[axis] - 1) / 2));
  if (std::max(plan.nodes[0], plan.nodes[1]) > most_nodes(dimensions))
    return fmt::format("it would take over {} nodes along an axis", most_nodes(dimensions));
  try {
    problem_for(plan);
  } catch (const InputError& error) {
    return error.what();
  }
  plan_ = plan;
  return std::nullopt;
}

bool Attempts::give_up(const std::string& cause, Summary& summary) {
  verdict_ = cause;
  const auto merit = [](const Made& made) {
    return std::pair(!made.is_trusted, made.is_trusted ? made.error : -made.plan.nodes[0]);
  };
  const Made* best = nullptr;
  for (const Made& made : made_) {
    if (std::isfinite(made.error) && (best == nullptr || merit(made) < merit(*best))) best = &made;
  }
  if (best == &made_.back()) {
    complete(summary);
    return true;
  }
  // If none came to its end, a modest mesh at order 2 is the likeliest to.
  plan_ = best != nullptr ? best->plan : made_[std::min<std::size_t>(2, made_.size() - 1)].plan;
  if (best == nullptr && problem_.accuracy.order_is_chosen) plan_.order = 2;
  plan_.is_provisional = false;
  cause_ = "the tolerance is out of reach, and that is the best result";
  return false;
}

void Attempts::complete(Summary& summary) const {
  for (const Made& made : made_) {
    summary.attempts.push_back(
        {{made.plan.nodes[0], made.plan.nodes[1]}, made.order, made.error, made.seconds});
  }
  if (!verdict_ || !summary.succeeded()) return;
  summary.status = "not converged";
  summary.message = fmt::format(
      "accuracy.tolerance = {:g} is out of reach: {}. The result on {} is kept; its estimated "
      "error is {:.2g} of the range{}",
      problem_.accuracy.tolerance.value(), *verdict_, text_of(plan_.nodes), made_.back().error,
      made_.back().is_trusted ? "" : ", or more");
}

}  // namespace kinemesh
