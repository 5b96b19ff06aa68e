#pragma once

#include "coupled/line/profile.hpp"

namespace kinemesh::line {

/// The count of cells up to each of the points `x`, for the mesh whose cells are in proportion to
/// `sizes` between those points, but grow by no more than `slope` times the distance. Such a mesh
/// keeps its small cells where they are wanted, and its neighbours differ by exp(slope) at most.
Column<double> graded_count(const Column<double>& x, const Column<double>& sizes, Links links,
                            double slope);

}  // namespace kinemesh::line
