// Matrices with nine entries a row, kept as fields of coefficients. That of a solid grid has one
// unknown and nineteen entries, and is symmetric.
#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh {

inline constexpr int stencil_points = 9;

/// Which coefficient of a block multiplies the neighbour (i + di, j + dj).
KINEMESH_FUNCTION constexpr int point(int di, int dj) { return 3 * (dj + 1) + di + 1; }

/// A solid matrix keeps its entries along the nine links of links.hpp, and then its diagonal.
inline constexpr int solid_centre = 9;

/// How the equations for several unknowns at a node are related.
enum class Coupling {
  shared,    ///< independent, with one matrix for all
  separate,  ///< independent, each with its own matrix
  full
};

struct StencilShape {
  Extent nodes;
  int unknowns = 1;
  Coupling coupling = Coupling::shared;

  int diagonal_blocks() const { return coupling == Coupling::shared ? 1 : unknowns; }
  int shifts() const { return coupling == Coupling::full ? unknowns : 1; }
  int blocks() const { return diagonal_blocks() * shifts(); }
  int coefficients() const {
    return nodes.is_solid() ? solid_centre + 1 : stencil_points * blocks();
  }

  /// Which coefficient of a block multiplies the row's own node.
  int centre() const { return nodes.is_solid() ? solid_centre : point(0, 0); }

  /// The first coefficient by which equation c depends on unknown (c + shift) % unknowns.
  KINEMESH_FUNCTION int block(int c, int shift = 0) const {
    return (coupling != Coupling::shared) * stencil_points * (shift * unknowns + c);
  }
};

/// Coefficients that reach past a wall are zero, and so are the ghosts of the vectors there.
/// The closing nodes of a seam have the same rows as those that they repeat.
struct Stencil {
  StencilShape shape;
  ConstField coefficients;
};

}  // namespace kinemesh
