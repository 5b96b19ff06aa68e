// Runs compiled formulas at the nodes.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {

/// What the instructions read and write.
struct Stores {
  ConstField readable[field_stores];  ///< indexed by Store
  Field results;
  double time = 0;
};

/// Runs the one row of instructions in `code` at every node of `box`.
void interpret(const Box& box, FieldView<const Instruction> code, const Stores& stores);

}  // namespace kinemesh
