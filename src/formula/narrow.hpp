// Terms with features narrower than a cell, which have to be integrated.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/survey.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh {

/// A function of x, y and t, times whatever else.
struct Product {
  Expression known;
  Expression rest;
};

/// Whose sum is the term.
std::vector<Product> products_of(const Expression& source);

/// The rough factors of some sources or fluxes. They are functions of x, y and t, whose means round
/// each node or along each face those terms read as further variables.
class RoughFactors {
 public:
  /// Writes the term as a sum of such factors times the rest. Without any, it returns nothing.
  std::optional<Expression> set_apart(const Expression& term, const Region& region);

  const std::vector<Expression>& factors() const { return factors_; }
  /// No field of a user's can have one of these.
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<Expression> factors_;
  std::vector<std::string> names_;
};

/// A place off the walls round which a factor of the source has no finite integral.
std::optional<Vector> inner_pole_of(const Expression& source, const Region& region);

/// 1 / |D|, which stays finite in an insulator.
Expression resistivity_of(const Expression& diffusion);

}  // namespace kinemesh
