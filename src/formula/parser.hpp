// Text to Expression. docs/case-file.md describes the language.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formula/expression.hpp"
#include "formula/tokens.hpp"

namespace kinemesh {

/// The names that a formula may use, besides pi.
struct Scope {
  std::map<std::string, Expression> names;
  /// Names that exist but may not be used here, each with the message that says so.
  std::map<std::string, std::string> refused{};
  /// Further functions, whose names stay free for other things. Each may throw InputError.
  std::map<std::string, std::function<Expression(const std::vector<Expression>&)>> calls{};

  /// A scope in which each name stands for the variable of that name.
  static Scope of_variables(const std::vector<std::string>& variables);
};

inline constexpr int deepest_nesting = 200;  ///< of brackets, signs and powers

/// Throws FormulaError.
Expression parse(std::string_view formula, const Scope& scope);

bool is_function(std::string_view name);

}  // namespace kinemesh
