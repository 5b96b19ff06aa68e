// Expressions to instructions.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formula/expression.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {

/// Where each variable's values lie.
using Places = std::map<std::string, Place>;

/// Code that leaves output n in result n. Throws InputError if the registers do not suffice.
std::vector<Instruction> compile(const std::vector<Expression>& outputs, const Places& variables);

}  // namespace kinemesh
