// The limited upwind flux: MUSCL states on both sides of each face, and the HLL flux between them.
// Faces on walls are never written, and stay zero.
#pragma once

#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/wall_terms.hpp"

namespace kinemesh::kernels {

/// The speeds of a system's waves along any normal n lie within dot(drift, n) +- sqrt(n' spread n).
enum WaveComponent : int { wave_drift = 0, wave_spread = 2, wave_components = 5 };

/// Speeds relative to a moving face, times its length. Zero lies between them.
enum SignalComponent : int { signal_backward, signal_forward, signal_components };

/// One quantity on the two sides of the faces across an axis.
template <class View>
struct Sides {
  View before;
  View after;
};

/// The mean of the two nodes at each face, for all components.
void face_means(int axis, ConstField nodal, Field means);

/// Extrapolates u to the faces with Koren's limiter, so that no new extremum arises. A state
/// goes at most the share `reach` of the way to the next node's value. Nodes on walls take their
/// slopes from the conditions there.
void reconstruct(int axis, ConstField mesh, const Walls& walls, ConstField u, double reach,
                 const Sides<Field>& states);

/// Encloses the waves of both nodes and of their mean state, where a flux that is not convex may
/// have its fastest.
void bound_signals(int axis, ConstField faces, ConstField nodal_waves, ConstField mean_waves,
                   Field signals);

/// What crosses each moving face in unit time. `fluxes` holds F of the `states`.
void hll_flux(int axis, ConstField faces, ConstField signals, const Sides<ConstField>& states,
              const Sides<ConstField>& fluxes, Field crossing);

/// The rate of finite_volumes.hpp, from what crosses the faces of both axes.
void net_inflow(ConstField faces, ConstField crossing, ConstField start, Field rate);

/// The largest Courant number of a step of unit length, from the signals of both axes.
double courant_rate(const StageGeometry& geometry, ConstField signals);

}  // namespace kinemesh::kernels
