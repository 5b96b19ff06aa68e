// The header of a raster. Esri's puts a label before each number, and its lines may come in any
// order. GeoClaw's puts the label on either side or leaves it out, and its six lines have one
// order.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string_view>

namespace kinemesh::raster {

enum class Key { columns, rows, x, y, x_corner, y_corner, dx, dy, no_data, times };

struct Header {
  /// From the first bytes of a text, whatever that is.
  explicit Header(std::string_view bytes);

  bool has(Key key) const { return values.count(key) > 0; }
  /// Whether it tells the size and the place of a map.
  bool is_complete() const;

  std::map<Key, double> values;
  std::size_t lines = 0;      ///< up to its end
  bool names_origin = false;  ///< by a label such as xllcorner, which no other format has
  bool is_comment = false;
  bool begins_with_ncols = false;
  std::size_t words_in_first_row = 0;  ///< of the data
};

/// With a decimal point or comma.
std::optional<double> number_in(std::string_view word);

}  // namespace kinemesh::raster
