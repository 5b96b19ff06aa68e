// The upwind flux across the faces of one axis. What the flux jumps by at a face is split into
// three waves, of which each goes to the node downwind; docs/hyperbolic.md has the formulas.
#pragma once

#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/wall_terms.hpp"

namespace kinemesh::kernels {

/// One quantity on the two sides of the faces.
struct Sides {
  ConstField before;
  ConstField after;
};

/// The faces across one axis, in a sweep of this length. With none, the results are rates.
struct Crossing {
  int axis;
  ConstField faces;        ///< their normals and sweeps, as in control_volumes.hpp
  ConstField per_volumes;  ///< of the nodes; one on a wall counts with its mirror image
  double length;

  Box box() const { return faces_across(axis, faces.extent()); }
};

/// Of one field across a face.
enum Jump : int { jump_of_flux, jump_of_value, jump_components };

/// What the formulas find of a system at a face, with B for the flux's Jacobian less the drift.
/// Each field then has two more components: those of B and of its square, times the jumps of the
/// fluxes.
enum Analysis : int {
  analysis_drift,  ///< the mean of the speeds
  analysis_squared_sound,
  analysis_doubt,  ///< by which the outer speeds may be off
  analysis_components
};

/// The waves have the speeds drift - sound, drift and drift + sound, relative to the face and times
/// its length.
enum Speed : int { speed_drift, speed_sound, speed_per_sound, speed_components };

inline constexpr int wave_count = 3;

enum Damping : int {
  damping_viscosity,  ///< which opens a fan where a speed changes its sign
  /// For each wave, its speed over that at the next face upwind. The limiter then compares their
  /// jumps of the fields, which smears a fan less than those of the fluxes would. For a lone field
  /// it is 1: its flux may not be convex, and the steeper fan would then feed a false shock.
  damping_ratios,
  damping_components = damping_ratios + wave_count
};

/// What a face takes from the node before it and from that after it, beyond their own fluxes.
enum Fluctuation : int {
  fluctuation_backward,
  fluctuation_forward,
  fluctuation_correction,  ///< the part of those that makes them of second order
  fluctuation_components
};

/// The mean is at least `least`.
void find_jumps(const Crossing& crossing, ConstField u, const Sides& fluxes, double least,
                Field mean, Field jumps);

void find_speeds(const Crossing& crossing, ConstField analysis, Field speeds);

/// `products` are one field's two of the analysis. Each wave is written as the antidiffusive flux
/// that it would give without a limiter.
void split_into_waves(const Crossing& crossing, ConstField speeds, ConstField jumps,
                      ConstField products, Field waves, Field fluctuations);

/// Gives the faces on the walls the speeds and the waves that their neighbours are to see. On a
/// wall that prescribes nothing, no wave comes in.
void continue_to_walls(int axis, Index<2> has_values, Field speeds, Field waves);

/// Also the fastest signal.
void find_dampings(const Crossing& crossing, ConstField speeds, ConstField analysis, Field dampings,
                   Field signals);

void limit_waves(const Crossing& crossing, ConstField speeds, ConstField dampings, ConstField jumps,
                 ConstField waves, Field fluctuations);

/// Where `choice` is not zero.
void take_over(const Crossing& crossing, ConstField choice, ConstField source, Field result);

}  // namespace kinemesh::kernels
