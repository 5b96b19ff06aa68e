// A diffusion that jumps with its own field, as "H > 1" does, makes the equations of the nodes jump
// too, and no step gets past that. But between two jumps D grad u is D grad m, where m is u held
// within those two. The sum of these parts is continuous in the nodal values.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "problem/fields.hpp"

namespace kinemesh {

/// The values of a field at which a formula jumps, by comparing it with a number.
std::set<double> values_of_jumps(const Expression& whole, const std::string& field);

/// Turns such a diffusion into a gradient flux, and returns the held fields that it reads. Any
/// other stays as it is.
std::vector<Definition> split_switched_diffusion(Unknown& unknown);

}  // namespace kinemesh
