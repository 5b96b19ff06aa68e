// Measures of the map from the uniform mesh, whose cells have these spacings, to the present one.
#pragma once

#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// The root mean square of its curl.
double winding(ConstField mesh, Triple spacings);

/// A bound on the factor by which it shortens any length.
double compression(ConstField mesh, Triple spacings);

}  // namespace kinemesh::kernels
