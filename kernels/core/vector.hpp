#pragma once

#include <array>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// One number for each axis, on the host. Those of axes that a mesh lacks are not read.
using Triple = std::array<double, 3>;

struct Vector {
  double x;
  double y;
};

KINEMESH_FUNCTION Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y}; }
KINEMESH_FUNCTION Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y}; }
KINEMESH_FUNCTION Vector operator*(double s, Vector a) { return {s * a.x, s * a.y}; }
KINEMESH_FUNCTION Vector scaled(Vector a, Vector factors) {
  return {a.x * factors.x, a.y * factors.y};
}
KINEMESH_FUNCTION double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
KINEMESH_FUNCTION double cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }
KINEMESH_FUNCTION Vector turned_right(Vector a) { return {a.y, -a.x}; }

}  // namespace kinemesh
