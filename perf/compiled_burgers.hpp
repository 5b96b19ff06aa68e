#pragma once

#include <memory>

#include "pde/device_terms.hpp"

namespace kinemesh::perf {

/// The terms of Burgers' equation as a C++ kernel, to compare with the same typed as formulas.
std::shared_ptr<const DeviceTerms> compiled_burgers(double viscosity);

}  // namespace kinemesh::perf
