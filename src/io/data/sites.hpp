// Turns the arrays of coordinates beside a field into axes or, failing that, points.
#pragma once

#include <array>
#include <optional>

#include "io/data/arrays/file_field.hpp"

namespace kinemesh {

/// One way to say where a field's samples lie.
struct Sites {
  Samples where;                      ///< without values; a point is NaN if the file lacks it
  std::array<int, 3> order{0, 1, 2};  ///< the field's axis for each of `where`
  Abscissa abscissa = Abscissa::unknown;
  std::string doubt{};
  std::vector<int> columns{};  ///< the column for each x, unless they keep their order
};

/// The field's own axes stand in for coordinates that are lacking. Nothing if the coordinates make
/// neither axes nor a mesh.
std::optional<Sites> sites_of(const Auxiliary& auxiliary, const Samples& field);

/// A point for each sample, in the field's order; nothing if x or y is lacking.
std::optional<Sites> as_points(const Auxiliary& auxiliary, Extent extent);

}  // namespace kinemesh
