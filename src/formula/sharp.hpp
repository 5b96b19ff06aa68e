// Sources that change sharply with a field: at a switch, near a pole, or over a narrow range.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/expression.hpp"

namespace kinemesh {

/// With 1 for each derivative of a field.
Expression without_gradients(const Expression& expression, const std::vector<std::string>& fields);

/// The source as a function of x, y, t and the fields alone, unless it is a polynomial of `field`,
/// which hides nothing between two values.
std::optional<Expression> unless_polynomial(const Expression& source, const std::string& field,
                                            const std::vector<std::string>& fields);

/// Whether a comparison, a sign or a floor in the expression reads the variable.
bool may_jump(const Expression& expression, const std::string& variable);
/// The same, or a magnitude, a least or a greatest value.
bool may_kink(const Expression& expression, const std::string& variable);

}  // namespace kinemesh
