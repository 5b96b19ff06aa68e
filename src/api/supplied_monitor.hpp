#pragma once

#include <memory>

#include "api/arrays.hpp"
#include "monitor/monitor.hpp"
#include "problem/problem.hpp"

namespace kinemesh::api {

/// What a caller hands a mover.
enum class Handed { fields, density, tensor };
Handed supplied_for(const MonitorSettings& settings);

/// How many arrays a monitor of this kind takes, given how many there are.
int count_for(const MonitorSettings& settings, const Inputs& values);

/// Refuses a density that is not positive, and a tensor that is not positive definite. A tensor is
/// turned from x and y to the directions of the grid.
void prepare_values(const Problem& problem, const CallerArrays& arrays, const State& state,
                    Field values, Field scratch);

/// Of fields that hold what prepare_values() left.
std::unique_ptr<Monitor> make_supplied_monitor(const Problem& problem, Extent nodes);

}  // namespace kinemesh::api
