// Planar grids and fields that a file stores in three dimensions. Faults are InputErrors that name
// the cause.
#pragma once

#include <optional>

#include "grid/samples.hpp"

namespace kinemesh {

/// What a planar grid can do without.
struct Normal {
  int index_axis;  ///< across its layers
  int coordinate;  ///< constant within each layer
};

/// Of a grid with three coordinates, if it is one flat layer, or copies of one. In a box the layers
/// are copies along several axes; it is planar only if one of these has no more than two.
std::optional<Normal> normal_of(const GridNodes& grid);

/// The first layer, in the two coordinates that remain. A node is blanked if it is in any layer.
GridNodes flattened(const GridNodes& grid, Normal normal);

/// Refuses a coordinate that is not finite.
void require_finite(const GridNodes& grid);

/// The grid as it is, if it is solid or has two coordinates; else flattened. Refuses coordinates
/// that are not finite, and a surface that is not flat.
GridNodes simplest_form(GridNodes grid);

/// The samples with that many dimensions, without axes or points. Axes of length 1 go, and a plane
/// may be stored as equal layers: across `across` or, by default, the thinnest such axis.
Samples reduced(Samples samples, int dimensions, std::optional<int> across = {});

}  // namespace kinemesh
