// The local geometry of a mesh, for use inside kernels. Lengths in index space are 1.
#pragma once

#include "kernels/core/math.hpp"

namespace kinemesh {

/// The derivatives of x along i and j.
struct Frame {
  Vector along_i;
  Vector along_j;

  KINEMESH_FUNCTION double jacobian() const { return cross(along_i, along_j); }

  /// The gradient of a quantity from its derivatives along i and j, Huang (24).
  KINEMESH_FUNCTION Vector gradient(double by_i, double by_j) const {
    return (1 / jacobian()) * (by_i * turned_right(along_j) - by_j * turned_right(along_i));
  }
};

/// Central differences. On a wall the ghosts halve them, so the Jacobian is the node's share of
/// the area there too, and gradients come out one-sided.
KINEMESH_FUNCTION Frame frame_at(const ConstField& mesh, int i, int j) {
  return {0.5 * (vector_at(mesh, i + 1, j) - vector_at(mesh, i - 1, j)),
          0.5 * (vector_at(mesh, i, j + 1) - vector_at(mesh, i, j - 1))};
}

KINEMESH_FUNCTION Vector gradient_at(const Frame& frame, const ConstField& u, int i, int j, int c) {
  return frame.gradient(0.5 * (u(i + 1, j, c) - u(i - 1, j, c)),
                        0.5 * (u(i, j + 1, c) - u(i, j - 1, c)));
}

/// Second differences in index space.
KINEMESH_FUNCTION Tensor curvature_at(const ConstField& u, int i, int j, int c) {
  return {(u(i + 1, j, c) - u(i, j, c)) - (u(i, j, c) - u(i - 1, j, c)),
          0.25 * ((u(i + 1, j + 1, c) - u(i + 1, j - 1, c)) -
                  (u(i - 1, j + 1, c) - u(i - 1, j - 1, c))),
          (u(i, j + 1, c) - u(i, j, c)) - (u(i, j, c) - u(i, j - 1, c))};
}

/// The cell whose lowest corner is node (i, j), as a bilinear map of the unit square.
struct Cell {
  Vector origin;
  Frame edges;
  Vector twist;

  KINEMESH_FUNCTION Vector position(double s, double t) const {
    return origin + s * edges.along_i + t * edges.along_j + (s * t) * twist;
  }
  KINEMESH_FUNCTION Frame frame(double s, double t) const {
    return {edges.along_i + t * twist, edges.along_j + s * twist};
  }
  KINEMESH_FUNCTION double area() const { return frame(0.5, 0.5).jacobian(); }
};

KINEMESH_FUNCTION Cell cell_at(const ConstField& mesh, int i, int j) {
  const Vector origin = vector_at(mesh, i, j);
  const Vector bottom_edge = vector_at(mesh, i + 1, j) - origin;
  const Vector top_edge = vector_at(mesh, i + 1, j + 1) - vector_at(mesh, i, j + 1);
  return {origin, {bottom_edge, vector_at(mesh, i, j + 1) - origin}, top_edge - bottom_edge};
}

KINEMESH_FUNCTION double bilinear(const ConstField& u, int i, int j, int c, double s, double t) {
  const double lower = u(i, j, c) + s * (u(i + 1, j, c) - u(i, j, c));
  const double upper = u(i, j + 1, c) + s * (u(i + 1, j + 1, c) - u(i, j + 1, c));
  return lower + t * (upper - lower);
}

}  // namespace kinemesh
