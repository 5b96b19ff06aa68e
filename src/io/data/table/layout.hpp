#pragma once

#include <cstddef>
#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kinemesh::table {

/// What the first lines tell about a table. Lines count from 1.
struct Layout {
  char separator = ',';
  std::size_t first_line = 0;      ///< of the data
  std::size_t header_line = 0;     ///< 0 if there is none
  std::vector<std::string> names;  ///< of the columns, from the header
  std::vector<std::size_t>
      coordinates{};  ///< the columns named x, y and z, if all that are needed are

  /// Empty if the column has none.
  std::string_view name(std::size_t column) const {
    return column < names.size() ? names[column] : std::string_view();
  }
  /// Whether the header marks the column as one that only numbers or labels the rows.
  bool is_index(std::size_t column) const;
};

Layout find_layout(std::istream& input, int dimensions, std::optional<char> separator = {});

}  // namespace kinemesh::table
