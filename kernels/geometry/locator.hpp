// Finds points in a plane mesh of any shape, through a tree of boxes round its blocks of cells.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// The boxes round blocks of 2 x 2 cells, then of 4 x 4, and so on up to the whole mesh, are
/// stacked along j. Each has the lowest x and y, and then the highest.
Array<> enclose_cells(ConstField mesh);

/// Bilinear interpolation of the values on `mesh`, which may have either orientation. A point
/// outside it takes the value at the nearest place. In the periodic directions of the result, its
/// images one period away count too.
void sample_mesh(ConstField mesh, ConstField boxes, ConstField values, Vector periods,
                 ConstField points, Field result);

/// The same for all components, within this rank's block, and by the polynomials of patch.hpp if
/// they take more than two points. The result has one more: how far each place lies outside the
/// block, in lengths of the nearest cell's longer side.
void sample_with_gaps(ConstField mesh, ConstField values, Vector periods, int points,
                      ConstField places, Field result);

struct Probed {
  double value;
  double gap;
};

/// The same at one point of a plane or a line, from all cells, with no tree. A period that is zero
/// stands for none.
Probed probe(ConstField mesh, ConstField u, Vector periods, int points, Vector point);

}  // namespace kinemesh::kernels
