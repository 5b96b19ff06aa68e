#pragma once

#include "driver/report.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Adapts the mesh to a steady state or, if the problem has a time, evolves mesh and fields.
/// A computation that fails saves its last valid state and says why in the summary.
/// Throws InputError where a formula gives a value that cannot be used. Needs a Runtime.
/// With a checkpoint that an observer of the same problem secured, it goes on from there.
Summary run(const Problem& problem, Observer& observer, std::optional<Checkpoint> from = {});

/// Takes the first step of a run and keeps nothing, to throw what run() would throw by then.
void check_start(const Problem& problem);

}  // namespace kinemesh
