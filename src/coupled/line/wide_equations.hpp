#pragma once

#include "coupled/line/equations.hpp"
#include "grid/difference_formulas.hpp"

namespace kinemesh::line {

/// The differences of Equations at an order above 2; docs/order.md has the formulas. All fluxes are
/// evaluated on the faces, and a column of those begins with the left wall's.
class WideEquations {
 public:
  /// `equations` must outlive it.
  WideEquations(const Equations& equations, const Model& model, SchemeOrder scheme);

  /// The nodes that a node's equations read. On a ring they may lie beyond it.
  Span reach_of(int node) const;

  /// They are also the weights of a quadrature. The closing node of a ring has none.
  template <class Number>
  Column<Number> volumes(const Column<Number>& x) const;

  /// Whether neighbouring cells are so alike that the formulas make sense.
  bool is_even(const Column<double>& x) const;

  /// The nodes as the formulas read them, with the slopes that walls prescribe.
  template <class Number>
  Points<Number> nodes_of(const Shape<Number>& shape) const;

  /// Writes the unknowns' residuals. Those that a value does not replace are multiplied by
  /// `weight`.
  template <class Number>
  void write(const Shape<Number>& shape, const Profile<Number>& rates, double weight,
             Columns<Number>& residuals) const;

 private:
  template <class Number>
  struct Sites {
    Points<Number> nodes;
    Points<Number> faces;
    std::array<Columns<Number>, 2> data;  ///< of the two walls' conditions
  };

  /// On a ring, the source grows by `period` with each lap.
  template <class Number>
  Column<Number> apply(const DifferenceFormula& formula, Difference kind,
                       const Column<Number>& source, double period = 0) const;
  template <class Number>
  Column<Number> apply(Difference kind, const Column<Number>& source, double period = 0) const {
    return apply(formulas_[kind], kind, source, period);
  }
  template <class Number>
  Sites<Number> sites_of(const Shape<Number>& shape) const;
  template <class Number>
  void impose_slopes(double time, int side, Sites<Number>& sites) const;
  template <class Number>
  Column<Number> volumes_between(const Column<Number>& faces) const;

  const Equations& equations_;
  const Model& model_;
  double period_;
  DifferenceFormulas formulas_;
  DifferenceFormulas plane_formulas_;  ///< for second derivatives, also in a round body
  bool reads_slopes_ = false;          ///< at the nodes
};

}  // namespace kinemesh::line
