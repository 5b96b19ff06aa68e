// What the formulas of the equations say about trouble in a run.
#pragma once

#include <optional>
#include <string>

#include "driver/run_context.hpp"

namespace kinemesh {

/// Warns of equations that the chosen method is known to solve badly.
void warn_of_limitations(RunContext& run);

/// Watches the fields that float: their equations have a solution only if all that enters leaves.
class Budgets {
 public:
  explicit Budgets(RunContext& run) : run_(run), largest_(run.problem.unknowns.size()) {}

  /// Warns if a budget is off. Throws InputError if it is far off, and no other field is to blame.
  void review(double time, const std::function<Imbalance(int unknown)>& imbalance_of);

 private:
  RunContext& run_;
  std::vector<double> largest_;  ///< of the gross sums so far
};

/// Where a run has failed since a source has grown without bound, says so. Whatever gave way then,
/// the mesh or the steps, is not the cause.
std::optional<std::string> explain_runaway(const Snapshot& last, const RunContext& run);

}  // namespace kinemesh
