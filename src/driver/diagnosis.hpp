// What the formulas of the equations say about trouble in a run.
#pragma once

#include <optional>
#include <string>

#include "driver/run_context.hpp"

namespace kinemesh {

/// Warns of equations that the chosen method is known to solve badly.
void warn_of_limitations(RunContext& run);

/// Where a run has failed since a source has grown without bound, says so. Whatever gave way then,
/// the mesh or the steps, is not the cause.
std::optional<std::string> explain_runaway(const Snapshot& last, const RunContext& run);

}  // namespace kinemesh
