// From the equations as they are stated to those that the schemes solve.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh {

/// Gives each term the role in which it is differenced, closes the equations on the walls, and
/// finds the fields that are fixed only up to a constant. Throws InputError if the equations do not
/// determine the unknowns.
void prepare_equations(const std::vector<StatedWalls>& walls, Problem& problem);

/// Throws InputError if the terms of an equation that stands alone add up to a diffusion that is
/// plainly negative.
void refuse_backward_diffusion(const Unknown& unknown, int dimensions);

/// What to add to a message that Newton's method has failed; mostly nothing.
std::string advice_on_constraints(const Problem& problem);

/// The unknowns as they are while a start is made consistent: each keeps its initial value, and
/// not its storage.
std::vector<Unknown> held_at_start(std::vector<Unknown> unknowns);

}  // namespace kinemesh
