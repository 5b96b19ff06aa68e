// Kernels for the linear mesh generator x_t = div(rho grad x) / rho, which is (4) of Bihlo, Haynes
// and Walsh. A step's `reach` is its duration over the square of a uniform cell's size, along i
// and j. Densities need their ghosts.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

/// The largest of reach (|rho''| / rho + (rho' / rho)^2), with derivatives by the index: how much
/// the drift changes on the way of a path.
double roughness(ConstField density, Vector reach);

/// Writes the weights of each node's four neighbours, one for each Side. They are positive and sum
/// to 2 (reach.x + reach.y), or are zero where `solved` is.
void weigh_neighbours(ConstField density, FieldView<const float> solved, Vector reach,
                      Field weights);

/// One stage of a three-term recurrence:
/// earlier = latest + inertia (latest - earlier) + share (the rate at latest, over the whole step).
struct Substep {
  double inertia;
  double share;
};

/// For the nodes on the walls across an axis, by the generator's form in 1D. Corners stay.
void advance_walls(int across, Substep stage, ConstField density, Vector reach, ConstField latest,
                   Field earlier);

/// moves = to - from, on the bottom and the top wall.
void record_wall_moves(ConstField from, ConstField to, Field moves);

/// Between a block's nodes on the left and right walls and the two columns of `sides`.
void take_sides(ConstField field, Field sides);
void record_side_moves(ConstField from_sides, ConstField to_sides, Field moves);

/// For all subdomains at once. A node without weights makes its entry of `moves` at an even pace;
/// that of any other is zero.
void advance_subdomains(Substep stage, ConstField weights, ConstField moves, ConstField latest,
                        Field earlier);

}  // namespace kinemesh::kernels
