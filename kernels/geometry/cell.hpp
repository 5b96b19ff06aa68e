#pragma once

#include "kernels/geometry/geometry.hpp"

namespace kinemesh {

/// The plane cell whose lowest corner is node (i, j), as a bilinear map of the unit square.
struct Cell {
  Vector origin;
  Geometry<2> edges;
  Vector twist;

  KINEMESH_FUNCTION Vector position(double s, double t) const {
    return origin + s * edges[0] + t * edges[1] + (s * t) * twist;
  }
  KINEMESH_FUNCTION Geometry<2> geometry(double s, double t) const {
    return {edges[0] + t * twist, edges[1] + s * twist};
  }
  KINEMESH_FUNCTION double area() const { return geometry(0.5, 0.5).jacobian(); }
};

KINEMESH_FUNCTION Cell cell_at(const ConstField& mesh, int i, int j) {
  const Vector origin = vector_at(mesh, i, j);
  const Vector bottom_edge = vector_at(mesh, i + 1, j) - origin;
  const Vector top_edge = vector_at(mesh, i + 1, j + 1) - vector_at(mesh, i, j + 1);
  return {origin, {bottom_edge, vector_at(mesh, i, j + 1) - origin}, top_edge - bottom_edge};
}

}  // namespace kinemesh
