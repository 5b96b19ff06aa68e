#pragma once

#include <optional>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// Each figure is 1 for a uniform mesh under a constant monitor.
struct Quality {
  double min_jacobian = 1;      ///< over all corners of all cells, relative to a uniform cell
  double equidistribution = 1;  ///< root mean square of monitor times cell size, over its mean
  double alignment = 1;         ///< root mean square of the cells' distortion under the monitor
  std::optional<double> neighbour_ratio{};  ///< in 1D: the largest of two neighbouring cells
};

struct Domain;

Quality measure_quality(const Domain& domain, ConstField mesh, ConstField monitor);

}  // namespace kinemesh
