#pragma once

#include "coupled/host_terms.hpp"
#include "coupled/plane/numbering.hpp"

namespace kinemesh::plane {

/// Central differences on a curved mesh. They are exact for linear fields, and sum by parts, so a
/// mesh at rest conserves.
template <class Number>
class Differences {
 public:
  /// Gives the nodes their slopes.
  Differences(const Numbering& grid, Points<Number>& nodes);

  /// Gives the nodes their curvatures; a wall takes those next to it.
  void find_curvatures();

  /// Adds the residuals of the unknowns, with the walls' gradients and fluxes.
  void add_equations(const coupled::HostTerms& terms, double time, const Profile<Number>& rates,
                     Columns<Number>& residuals) const;

 private:
  /// Half the difference of a node's neighbours. At a wall that is the rise over half a cell, which
  /// is the node's share.
  Number rise(const Column<Number>& values, int node, int axis) const {
    return 0.5 * (values[grid_.after(node, axis)] - values[grid_.before(node, axis)]);
  }
  Pair<Number> gradient(const Column<Number>& values, int node) const {
    return gradient_from(spans_[0][node], rise(values, node, 0), spans_[1][node],
                         rise(values, node, 1));
  }

  void add_diffusion(int c, const Columns<Number>& diffusion, Column<Number>& residuals) const;
  void add_walls(const coupled::HostTerms& terms, double time, const Columns<Number>& flux,
                 const Columns<Number>& diffusion, Columns<Number>& residuals) const;

  const Numbering& grid_;
  Points<Number>& nodes_;
  std::array<Column<Pair<Number>>, 2> spans_;  ///< the rises of the position, along i and j
};

}  // namespace kinemesh::plane
