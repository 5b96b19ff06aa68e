// Where a file's samples lie in a problem that has a grid, or if they have points of their own.
#pragma once

#include "io/data/placement.hpp"
#include "problem/problem.hpp"

namespace kinemesh::case_file {

/// It refers to the problem, which must outlive it.
Destination destination_of(const Problem& problem);

/// Gives samples on the nodes of the grid its points and its order. Throws InputError if the
/// samples cannot be placed, or do not cover the domain.
void settle_points(const Problem& problem, Samples& samples);

}  // namespace kinemesh::case_file
