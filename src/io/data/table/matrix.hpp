// Tables with a cell for each sample, and perhaps labels along the top and the left.
#pragma once

#include <cstddef>
#include <istream>

#include "base/notes.hpp"
#include "grid/samples.hpp"
#include "io/data/table/layout.hpp"

namespace kinemesh::table {

/// The part of a table that is not empty.
struct Outline {
  std::size_t rows = 0;
  std::size_t first_column = 0;
  std::size_t columns = 0;
  bool has_empty_columns = false;  ///< beside it
  bool left_is_text = true;        ///< in every row but perhaps the first
  bool left_counts_rows = true;    ///< from 0 or 1
  bool left_ascends = true;
  bool has_only_integers = true;
};

Outline find_outline(std::istream& input, const Layout& layout);

/// Its rows run along x, and may be a single row or column. Labels that are numbers become axes.
Samples read_matrix(std::istream& input, const Layout& layout, const Outline& outline,
                    Notes& notes);

}  // namespace kinemesh::table
