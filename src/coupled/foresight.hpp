#pragma once

#include <vector>

#include "coupled/integrator.hpp"
#include "coupled/system.hpp"

namespace kinemesh::coupled {

/// The largest change of some fields that a step of length `reach` promises; zero for the others.
/// The system must then be calibrated, and the integrator started again.
Column<double> foresee_changes(System& system, Integrator& integrator, const Moment& now,
                               const std::vector<int>& which, double reach);

}  // namespace kinemesh::coupled
