// What the stages of a run in one dimension share.
#pragma once

#include <memory>

#include "coupled/line/profile.hpp"
#include "driver/stages.hpp"

namespace kinemesh {

/// With the fields at the problem's sample points.
Snapshot snapshot_of(const line::Shape<double>& shape, const line::Model& model,
                     const Problem& problem);

Quality quality_of(const line::Shape<double>& shape, const Column<double>& monitor);

std::unique_ptr<Evolution> make_line_evolution(RunContext& run, const line::Profile<double>& start);

}  // namespace kinemesh
