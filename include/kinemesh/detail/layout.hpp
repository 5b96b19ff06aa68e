// Where the terms of the equations and their derivatives lie at a node, for formulas and functors
// alike. It may change in any release.
#pragma once

#include "kinemesh/detail/function.hpp"

namespace kinemesh::detail::layout {

/// Of one equation. The flux and the diffusion have a component for each axis.
enum TermComponent : int { term_flux = 0, term_diffusion = 2, term_source = 4, term_components };

/// The terms' derivatives by an unknown come in the same order; those of the source by that
/// unknown's gradient follow them.
enum SlopeComponent : int { slope_by_gradient = term_components, slope_components = 7 };

/// Of equation c by unknown (c + shift) % unknowns. The terms of all equations come first.
KINEMESH_FUNCTION constexpr int first_slope(int unknowns, int c, int shift) {
  return term_components * unknowns + slope_components * (shift * unknowns + c);
}

}  // namespace kinemesh::detail::layout
