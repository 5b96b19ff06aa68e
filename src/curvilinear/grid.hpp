// A curvilinear grid is the image of a box of parameters, over which its nodes are spread evenly.
// Movers and monitors work in that box, so a mesh that stays uniform there is the grid itself.
#pragma once

#include <vector>

#include "curvilinear/orientation.hpp"
#include "formula/expression.hpp"
#include "grid/domain.hpp"
#include "grid/samples.hpp"

namespace kinemesh {

struct Grid : GridNodes {
  Orientation orientation;  ///< by which the nodes have been turned
  Triple lengths{1, 1, 1};  ///< of the box: the mean lengths of the grid's lines
  int cut = 0;              ///< of a C-grid, as in kernels/halo/cut.hpp
  /// If there are any, the coordinates as functions of the parameters x, y and z. Else the grid is
  /// interpolated between its nodes, through so many each way.
  std::vector<Expression> formulas{};
  int patch_points = 2;

  Domain box() const { return {{0, 0, 0}, lengths, extent}; }
};

/// Finds a grid's orientation, seams and cut. Throws InputError if a cell is folded or flat.
Grid survey(const GridNodes& nodes);

/// The smallest box round some points, whose coordinates are ordered as a grid's.
Domain bounding_box(Extent nodes, const std::vector<double>& coordinates);

/// The nodes of the uniform mesh, on the host.
GridNodes even_nodes(const Domain& box);

}  // namespace kinemesh
