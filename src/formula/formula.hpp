#pragma once

#include <string>

#include "formula/expression.hpp"

namespace kinemesh {

/// How much a formula may depend on; each level includes those before it.
enum class Reach { parameters, coordinates, fields, gradients, hessians };

/// An expression, and where the user typed it.
struct Formula {
  Expression expression;
  std::string origin;  ///< heads a message about its values, as in "case.toml:12: fields.u.value"
};

}  // namespace kinemesh
