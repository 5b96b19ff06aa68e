// From the caller's mesh and options to the library's settings.
#pragma once

#include "kinemesh/nodal_array.hpp"
#include "kinemesh/options.hpp"
#include "problem/problem.hpp"

namespace kinemesh::api {

/// Null without a communicator, or if that has a single rank.
std::shared_ptr<Ranks> ranks_in(const MoverOptions& options);

/// Starts Kokkos if it has not been started, and returns the instance for an OnInstance.
const void* checked_instance(const Execution& execution, const Ranks* ranks);

/// A problem with no fields and no time, whose tau is 1. Throws InputError.
Problem problem_on(const Inputs& mesh, const MoverOptions& options,
                   const std::shared_ptr<Ranks>& ranks);

inline Orientation orientation_of(const Problem& problem) {
  return problem.grid ? problem.grid->orientation : Orientation{problem.domain.nodes};
}

/// Throws InputError unless the value is finite, and above zero.
void require_positive(double value, const char* name);

/// Throws InputError on all ranks unless they have the same value.
void require_alike(Peers peers, double value, const char* name);

}  // namespace kinemesh::api
