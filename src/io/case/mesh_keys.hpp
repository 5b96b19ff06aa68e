// Readers of the keys that belong to some methods only.
#pragma once

#include "io/case/table.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

void read_tau(Table& mesh, Problem& problem);
/// Once the monitor is known: whether a tau that was not given follows the solution.
void settle_tau(Table& mesh, Problem& problem);
void read_walls(Table& mesh, Problem& problem);
void read_pins(Table& mesh, Problem& problem);
/// For a method that has no pins, on a grid that needs some.
void refuse_pins(Table& mesh, const Problem& problem);

void read_differences(Table& mesh, Problem& problem);
void read_elements(Table& mesh, Problem& problem);
void read_characteristics(Table& mesh, Problem& problem);

void read_passes(Table& monitor, const Triple& suited, Problem& problem);
bool follows_known_density(Table& monitor, const Problem& problem);
void read_coupled_smoothing(Table& monitor, Problem& problem);

}  // namespace kinemesh::case_file
