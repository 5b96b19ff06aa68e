#pragma once

#include <optional>
#include <vector>

#include "coupled/formulas.hpp"
#include "coupled/line/profile.hpp"

namespace kinemesh::line {

/// What equations beyond the basic form have: see Problem::beyond_basic.
class GeneralTerms {
 public:
  explicit GeneralTerms(const Model& model);

  /// With second derivatives, and on the walls with slopes that are prescribed or of second order.
  template <class Number>
  Points<Number> nodes_of(const Shape<Number>& shape) const;

  /// Of each unknown, in the middles of the cells.
  template <class Number>
  Columns<Number> flux_in_cells(const Shape<Number>& shape) const;

  const coupled::Formulas& flux() const { return flux_; }
  const coupled::Formulas& capacity() const { return capacity_; }
  const coupled::Formulas& wall_slopes(int side) const { return wall_slopes_[side]; }
  /// The field whose rate stands in an unknown's equation.
  int stored(int unknown) const { return stored_[unknown]; }

  /// The diffusion that would make each unknown's transport an upwind one, in the cells.
  Columns<double> stabilising_diffusion(const Shape<double>& shape) const;

 private:
  const Model& model_;
  coupled::Formulas flux_;
  coupled::Formulas capacity_;
  std::vector<coupled::Formulas> wall_slopes_;
  std::vector<int> stored_;
  std::optional<coupled::Formulas> transport_;  ///< each unknown's speed and diffusion, if steady
};

}  // namespace kinemesh::line
