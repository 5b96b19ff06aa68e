// The terms of the equations and their derivatives, for formulas and functors alike. It may change
// in any release.
#pragma once

namespace kinemesh::detail::layout {

/// Of one equation, which has the first five side by side. Fluxes and the diffusion have a
/// component for each axis. The last two are the data of its wall condition, and its field's
/// outward slope.
enum TermComponent : int {
  term_flux = 0,
  term_diffusion = 2,
  term_source = 4,
  term_components = 5,
  term_capacity = term_components,
  term_storage,
  term_gradient_flux,
  term_datum = term_gradient_flux + 2,
  term_wall_slope,
  term_speed,  ///< of a wall, as a term of the first equation
  term_count
};

/// The five terms' derivatives by an unknown come in the same order; those of the source by that
/// unknown's gradient follow them.
enum SlopeComponent : int { slope_by_gradient = term_components, slope_components = 7 };

/// Where terms are evaluated. Gradient fluxes are so on all faces, those on walls included.
enum class Site { nodes, faces, walls };

/// What one component of an array of results holds: a term of an equation, or its derivative.
struct Entry {
  int equation;
  int term;
  int unknown = -1;  ///< by which it is differentiated, if any
  int by = 0;        ///< its value, or the n-th of x, y, xx, xy and yy
};

}  // namespace kinemesh::detail::layout
