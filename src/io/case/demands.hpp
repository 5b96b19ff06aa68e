// What a case asks of the machine. docs/case-file.md lists the limits.
#pragma once

#include "io/case/setting.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

/// Refuses, in the name of one of these tables, a problem whose derivatives would be too many or
/// whose arrays would not fit in memory.
void check_demands(const Problem& problem, const Setting& domain, const Setting& fields);

}  // namespace kinemesh::case_file
