// How fast the waves of a flux travel, as formulas.
#pragma once

#include <array>
#include <vector>

#include "kernels/pde/upwind.hpp"
#include "problem/fields.hpp"

namespace kinemesh {

/// The indices of unknowns that their fluxes link, directly or not. They share their waves.
using WaveGroup = std::vector<int>;

std::vector<WaveGroup> systems_of(const std::vector<Unknown>& unknowns);

/// The kernels::WaveComponent of a system. They enclose all speeds if it is hyperbolic.
std::array<Expression, kernels::wave_components> waves_of(const WaveGroup& system,
                                                          const std::vector<Unknown>& unknowns);

}  // namespace kinemesh
