// Tables with a row for each point of a lattice, in any order: x, y, value.
#pragma once

#include <cstddef>
#include <istream>
#include <vector>

#include "base/notes.hpp"
#include "grid/samples.hpp"
#include "io/data/table/layout.hpp"

namespace kinemesh::table {

struct PointColumns {
  std::vector<std::size_t> coordinates;
  std::size_t value = 0;
  /// The table may be a matrix instead, so the lattice must be nearly full, with no point twice.
  bool guessed = false;
};

/// Points of the lattice that have no row are missing.
Samples read_points(std::istream& input, const Layout& layout, const PointColumns& columns,
                    Notes& notes);

}  // namespace kinemesh::table
