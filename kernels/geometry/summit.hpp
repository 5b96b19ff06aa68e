#pragma once

#include "kernels/core/field.hpp"

namespace kinemesh::kernels {

/// The largest value of a field on a line or a plane, in the cells round its highest node, by the
/// polynomials of patch.hpp on so many points.
double summit(ConstField u, int points);

}  // namespace kinemesh::kernels
