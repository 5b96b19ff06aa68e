#pragma once

#include "kinemesh/detail/functor.hpp"
#include "problem/problem.hpp"

namespace kinemesh::api {

/// Gives a problem the unknowns, the walls and the compiled terms of a caller's functor, which must
/// outlive it. Throws InputError if its equations are ill-posed.
void add_equations(const detail::Functor& functor, Problem& problem);

}  // namespace kinemesh::api
