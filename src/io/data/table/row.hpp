// One line of a table, as cells.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace kinemesh::table {

/// As a separator, it stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

struct Cell {
  enum class Kind { empty, missing, number, text };

  std::string_view text;  ///< without quotes and padding
  Kind kind = Kind::empty;
  double value = 0;       ///< NaN unless it is a number
  char decimal_mark = 0;  ///< of a number that has one
  std::size_t end = 0;    ///< the column after it; a repeat count makes it span several

  /// Whether it is text that is a name or a remark, and no number with a slip in it.
  bool is_wording() const;
};

/// Its cells are views of the line.
class Row {
 public:
  /// Leaves out a comment at the line's end.
  void split(std::string_view line, char separator);

  const std::vector<Cell>& cells() const { return cells_; }
  std::size_t count(Cell::Kind kind) const;  ///< of cells, without their repeats

  std::size_t width() const { return cells_.empty() ? 0 : cells_.back().end; }
  /// The columns from `first_filled` up to `end_of_filled` hold all cells that are not empty.
  std::size_t first_filled() const { return first_filled_; }
  std::size_t end_of_filled() const { return end_of_filled_; }
  bool is_empty() const { return end_of_filled_ == 0; }

  /// `column` is below the width.
  const Cell& operator[](std::size_t column) const;

 private:
  void add(std::string_view text, bool may_have_decimal_comma);

  std::vector<Cell> cells_;
  std::size_t first_filled_ = 0;
  std::size_t end_of_filled_ = 0;
};

/// Whether the whole line is a comment.
bool is_comment(std::string_view line);

/// Such a line without its mark.
std::string_view comment_text(std::string_view line);

}  // namespace kinemesh::table
