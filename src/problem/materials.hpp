// A material is a given field that jumps in space, and whose values only the equations read, as in
// `diffusion = "k"`. It is to act as its formula would, written out in their terms.
#pragma once

#include "problem/problem.hpp"

namespace kinemesh {

/// Marks the materials, and keeps them and the hidden fields from drawing nodes. A field that the
/// monitor names is none.
void single_out_materials(Problem& problem);

/// Writes the materials out in the unknowns' terms, and leaves zeros in their places. A system
/// that solved for them would jolt whenever a node crossed a jump.
void write_out_materials(std::vector<Unknown>& unknowns, std::vector<Given>& givens);

}  // namespace kinemesh
