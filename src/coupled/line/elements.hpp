#pragma once

#include "coupled/line/equations.hpp"

namespace kinemesh::line {

/// Moving finite elements, plain or gradient-weighted: the rates of values and nodes minimise the
/// weighted square of the PDE's residual, with penalties that keep the nodes apart. Lengths, fields
/// and time count in the domain's width, each field's unit and the run's span.
class Elements {
 public:
  explicit Elements(const Model& model);

  /// Adds the residuals of the unknowns, with the walls' conditions, and of all nodes.
  template <class Number>
  void add(const Equations& equations, const Shape<Number>& shape, const Profile<Number>& rates,
           const Column<double>& units, Profile<Number>& residuals) const;

 private:
  template <class Number>
  class Assembly;

  bool is_weighted_;
  bool moves_;
  double length_;
  double span_;
  double viscosity_;
  double spring_;
};

}  // namespace kinemesh::line
