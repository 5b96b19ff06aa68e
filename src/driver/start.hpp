// What a start needs beyond the formulas of its fields.
#pragma once

#include "driver/phases.hpp"

namespace kinemesh {

/// Rewrites the unknowns whose initial values have random(). Each node has its own numbers, however
/// the mesh is shared.
void add_noise(const Problem& problem, ConstField mesh, Field fields);

/// The factor and the shift that give a field back the integral that it had before it was carried
/// to another mesh. One that has a sign keeps it.
inline std::pair<double, double> restoring(const FieldSummary& before, double integral,
                                           double volume) {
  if (before.lowest * before.highest >= 0 && integral != 0) return {before.integral / integral, 0};
  return {1, (before.integral - integral) / volume};
}

/// Solves for the algebraic fields. Throws Failure if it cannot.
void meet_constraints(Settling& settling, RunContext& run);

/// Does so, and lets the mesh follow them too if it is to be adapted.
void settle_start(Settling& settling, RunContext& run);

}  // namespace kinemesh
