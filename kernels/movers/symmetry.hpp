// The eight ways to lay a square on itself, applied to fields in index space.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh::kernels {

/// A map is a sum of these. The indices are swapped before they are flipped.
enum Turn : int { flip_i = 1, flip_j = 2, swap_ij = 4 };

constexpr bool reverses_rows(int map) {
  return (map & ((map & swap_ij) != 0 ? flip_i : flip_j)) != 0;
}

/// Whether two maps take this rank's block to the same place.
constexpr bool share_images(int a, int b) {
  return (a & swap_ij) == (b & swap_ij) && reverses_rows(a) == reverses_rows(b);
}

/// The part of a field to which a map takes this rank's block.
Window<double> images_for(ConstField field, int map);

/// Whether a monitor, or a field of numbers, is its own image under a map, but for rounding.
bool is_invariant(ConstField monitor, ConstField images, int map);

/// result += weight times the image of a field of vectors, as images_for() gives them.
void add_image(ConstField vectors, int map, double weight, Field result);

}  // namespace kinemesh::kernels
