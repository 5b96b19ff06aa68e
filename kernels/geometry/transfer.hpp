// Kernels that carry values from one set of points to another.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// A band of weights along one axis: result(n) = sum over k of weight(n, k) source(index(n, k)).
/// The weights of a result sum to one, and a constant comes through with all its bits.
struct Band {
  FieldView<const int> index;
  ConstField weight;
};

/// Source and result have the same nodes along the other axes.
void apply_along(int axis, const Band& band, ConstField source, Field result);

/// For each direction, a row of ascending coordinates; or none, for samples spread evenly.
struct SampleAxes {
  ConstField along[3];
};

/// Multilinear interpolation of samples over a box, which repeats in the periodic directions of the
/// result.
void sample(ConstField samples, SampleAxes axes, Triple lower, Triple upper, ConstField points,
            Field result);

/// Multilinear interpolation of the values on `mesh` to the nodes of `moved`, another mesh of the
/// same box. Each node walks from its own place in index space to the cell that holds it, until a
/// step is below `tolerance` cells; that leaves about its square. With more than two `points`, the
/// polynomials of patch.hpp go on from there, on a line or a plane.
void interpolate(ConstField mesh, ConstField values, ConstField moved, Field result,
                 double tolerance = 1e-3, int points = 2);

/// The point at `offset` in every cell, stored at the cell's lowest node.
void points_in_cells(ConstField mesh, Triple offset, Field points);

/// The sum over cells of the Jacobian times the squared difference between `exact` and the
/// multilinear interpolant of u, both at `offset`.
double squared_error_in_cells(ConstField mesh, ConstField u, Triple offset, ConstField exact);

}  // namespace kinemesh::kernels
