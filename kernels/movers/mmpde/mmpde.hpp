// Kernels of one backward Euler step of the moving mesh PDE. Equation numbers are Huang's (2001).
// Time is in units of tau.
#pragma once

#include "kernels/core/vector.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh {

enum class WallNodes { slide, fixed, orthogonal };
enum class Balance { coefficients, determinant };  ///< the factor p of (14) and of (9)

/// What a step solves for. Both lead to the same steady mesh.
enum class Motion {
  /// In space, in units of the domain's widths. The monitor is taken to travel with the nodes.
  displacement,
  /// In the computational unit square. The monitor is taken to stay where it is in space, as it
  /// does, so a long step is nearly one of Newton's method.
  shift
};

namespace kernels {

struct MmpdeTerms {
  Vector widths;
  Balance balance;
  WallNodes walls;
  Motion motion;
  bool has_ties = false;  ///< between thin layers; see restraints.hpp

  /// Only ties and the orthogonal condition treat x and y differently.
  Coupling coupling() const {
    return has_ties || walls == WallNodes::orthogonal ? Coupling::separate : Coupling::shared;
  }
};

/// The system (1 / step - A) displacement = A x, with A from (29), or its like for a shift. The
/// rows of wall nodes hold their own equations, so one solve moves walls and interior together.
void assemble_mmpde(const MmpdeTerms& terms, ConstField mesh, ConstField monitor, double step,
                    Field coefficients, Field rhs);

/// Clears what an inexact solve leaves of a motion that the walls do not allow. A mesh that could
/// slide round a periodic direction as a whole is held in the mean, unless it `is_held` by pins.
void confine(WallNodes walls, Field motion, bool is_held = false);

/// Applies a share of the displacement.
void displace(Vector widths, ConstField mesh, ConstField displacement, double share, Field moved);

}  // namespace kernels
}  // namespace kinemesh
