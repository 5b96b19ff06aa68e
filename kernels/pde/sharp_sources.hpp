#pragma once

#include "kernels/core/field.hpp"
#include "kernels/formula/scalar_code.hpp"

namespace kinemesh::kernels {

/// The source of one unknown in an implicit stage.
struct SharpSource {
  ScalarCode code;
  int unknown;
  double time;
  double weight;      ///< of the source in the stage's equation
  double negligible;  ///< a change of the unknown
};

/// Stops each node's way from `before` to its value in `fields` short of a pole or a steep part of
/// the source, of which Newton's linear model knows nothing. Writes by how much it is held back.
void hold_back(const SharpSource& source, ConstField mesh, ConstField before, Field fields,
               Field held);

}  // namespace kinemesh::kernels
