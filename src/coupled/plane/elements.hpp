#pragma once

#include "coupled/host_terms.hpp"
#include "coupled/plane/triangles.hpp"

namespace kinemesh::plane {

/// Moving finite elements, plain or gradient-weighted: the rates of values and nodes minimise the
/// weighted square of the PDE's residual. Lengths, fields and time count in the domain's size, each
/// field's unit and the run's span.
class Elements {
 public:
  Elements(const coupled::Model& model, const coupled::HostTerms& terms);

  /// Adds the residuals of the unknowns, with the walls' gradients and fluxes, and of all nodes.
  template <class Number>
  void add(double time, const Points<Number>& nodes, const Profile<Number>& rates,
           const Column<double>& units, Profile<Number>& residuals) const;

  /// Throws InputError if a source cannot be used within a triangle.
  void check(double time, const Points<double>& nodes) const;

 private:
  template <class Number>
  class Assembly;

  /// A node that slides along a prescribed value takes that value with it.
  template <class Number>
  void follow_wall_values(double time, const Points<Number>& nodes, const Column<double>& units,
                          Profile<Number>& residuals) const;

  const coupled::Model& model_;
  const coupled::HostTerms& terms_;
  Triangulation mesh_;
  std::vector<coupled::Formulas> wall_slopes_;  ///< of each side's data, along it
};

}  // namespace kinemesh::plane
