#pragma once

#include <vector>

#include "coupled/formulas.hpp"
#include "problem/fields.hpp"

namespace kinemesh::coupled {

/// Fields that can be evaluated at any points: samples, or formulas of the position, t and those.
class KnownFields {
 public:
  KnownFields(std::vector<Given> givens, const Domain& domain);

  template <class Number>
  Columns<Number> operator()(double time, const Column<Number>& x,
                             const Column<Number>& y = {}) const;

  /// The same, but it throws InputError if a value is not finite.
  Columns<double> checked(double time, const Column<double>& x, const Column<double>& y = {}) const;

 private:
  std::vector<Given> givens_;
  Domain domain_;
  Formulas formulas_;
};

}  // namespace kinemesh::coupled
