// How fast the waves of a flux travel, as formulas.
#pragma once

#include <array>
#include <vector>

#include "kernels/pde/upwind.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// The indices of unknowns that their fluxes link, directly or not. They share their waves.
using System = std::vector<int>;

std::vector<System> systems_of(const std::vector<Unknown>& unknowns);

/// The kernels::WaveComponent of a system. They enclose all speeds if it is hyperbolic.
std::array<Expression, kernels::wave_components> waves_of(const System& system,
                                                          const std::vector<Unknown>& unknowns);

}  // namespace kinemesh
