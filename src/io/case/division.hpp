// Shares a case's mesh among ranks. docs/mpi.md lists what can be shared.
#pragma once

#include <memory>

#include "base/notes.hpp"
#include "io/case/table.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

/// Refuses, in the name of the key at fault, a problem that is not distributed.
void divide_among(const std::shared_ptr<Ranks>& ranks, const Setting& domain, Table& mesh,
                  Problem& problem, Notes& notes);

}  // namespace kinemesh::case_file
