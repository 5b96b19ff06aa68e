#pragma once

#include "coupled/line/profile.hpp"

namespace kinemesh::line {

/// The fields at other points: linear within finite elements, and otherwise by Steffen's cubic,
/// which adds no extremum. NaN at a point that the mesh has moved away from.
Columns<double> sample(const Model& model, const Shape<double>& shape,
                       const Column<double>& points);

}  // namespace kinemesh::line
