#pragma once

#include <cmath>

#include "kernels/core/vector.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {

/// What x measures in one dimension; the number is the power of x in a cross-section's area.
enum class SymmetryKind { slab, cylinder, sphere };

/// A rectangle or a box, and how many nodes cover it. An interval has a single row of nodes.
struct Domain {
  Triple lower{0, 0, 0};
  Triple upper{1, 1, 1};
  Extent nodes{41, 41};
  SymmetryKind symmetry = SymmetryKind::slab;

  int dimensions() const { return nodes.dimensions(); }
  double width(int axis) const { return upper.at(axis) - lower.at(axis); }
  /// Of the uniform mesh.
  double spacing(int axis) const { return width(axis) / (nodes[axis] - 1); }
  /// With 1 for an axis that it lacks.
  Triple spacings() const {
    Triple result{1, 1, 1};
    for (int axis = 0; axis < dimensions(); ++axis) result.at(axis) = spacing(axis);
    return result;
  }
  Vector widths() const { return {width(0), width(1)}; }
  /// Fills the ghosts of a mesh of this domain.
  Halo halo(Halo::Rule at_walls = Halo::copy) const {
    return {at_walls, {width(0), width(1), width(2)}};
  }
  double area() const { return width(0) * width(1); }
  /// The area, or in 3D the volume.
  double measure() const { return nodes.is_solid() ? area() * width(2) : area(); }
  /// The unit in which lengths are measured, so that no result depends on the user's.
  double length() const {
    if (nodes.is_solid()) return std::cbrt(measure());
    return dimensions() == 1 ? width(0) : std::sqrt(area());
  }
  Domain with(Extent other_nodes) const { return {lower, upper, other_nodes, symmetry}; }
};

inline constexpr int fewest_nodes = 3;  ///< in each direction

}  // namespace kinemesh
