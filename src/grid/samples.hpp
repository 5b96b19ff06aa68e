// Grids and fields as files hold them. All of it is on the host, in the order [k][j][i].
#pragma once

#include <array>
#include <vector>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// The nodes of a structured grid.
struct GridNodes {
  Extent extent;
  std::vector<double> coordinates;  ///< all x, then all y and, in a solid grid, all z
  std::vector<bool> blanked;        ///< empty if no node is
};

/// A field's values. With neither axes nor points they are spread evenly over the domain.
struct Samples {
  Extent extent;
  std::vector<double> values;
  std::array<std::vector<double>, 3> axes{};  ///< where they lie along x, y and z, ascending
  std::vector<double> points{};               ///< or where each lies, as a grid's coordinates
  bool on_grid = false;  ///< whether those are the nodes of the problem's curvilinear grid

  /// How far apart neighbours along an axis are in `values`.
  std::size_t stride(int axis) const { return axis == 0 ? 1 : stride(axis - 1) * extent[axis - 1]; }
};

}  // namespace kinemesh
