// The table of the keys of [mesh] that only some methods have.
#pragma once

#include <vector>

#include "io/case/table.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

struct MeshKey {
  const char* name;
  void (*read)(const Setting& setting, Table& mesh, Problem& problem);
};

/// A method's row in problem/methods.cpp names those that it reads, and their order.
const std::vector<MeshKey>& mesh_keys();

/// Once the monitor is known: whether a tau that was not given follows the solution.
void settle_tau(Table& mesh, Problem& problem);

void read_pins(const Setting& chosen, Table& mesh, Problem& problem);
/// For a method that has no pins, on a grid that needs some.
void refuse_pins(Table& mesh, const Problem& problem);

}  // namespace kinemesh::case_file
