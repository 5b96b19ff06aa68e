#pragma once

#include <cstddef>
#include <istream>
#include <string>

#include "base/notes.hpp"
#include "io/data/table/layout.hpp"
#include "io/data/table/row.hpp"
#include "io/data/text/scanner.hpp"

namespace kinemesh::table {

/// One pass over the rows of data, from the stream's beginning. It refuses rows of unequal length,
/// and numbers that could mean two things.
class Rows {
 public:
  Rows(std::istream& input, const Layout& layout);

  /// False at the end.
  bool next();
  const Row& row() const { return row_; }
  std::size_t line() const { return scanner_.line_number(); }

  /// The value in a column of this row; NaN if it is missing.
  double number(std::size_t column);

  /// Tells of lines that were skipped, but might have been meant as data.
  void add_notes(Notes& notes) const;
  /// The first line that was skipped as empty, but might be a row of missing values; or 0.
  std::size_t gap() const { return gap_; }

  [[noreturn]] void fail(const std::string& cause) const { scanner_.fail(cause); }

 private:
  /// A line, and something that was found in it.
  template <class T>
  struct Seen {
    std::size_t line = 0;
    T what{};
  };

  void check_width();
  void check_decimal_mark(const Cell& cell);
  void refuse_possible_thousands() const;

  const Layout& layout_;
  text::Scanner scanner_;
  Row row_;
  Seen<std::size_t> widest_;     ///< by the cells that are filled
  Seen<std::size_t> narrowest_;  ///< by all cells
  Seen<std::string> footer_;
  Seen<std::string> first_marked_;  ///< number with a decimal mark
  char decimal_mark_ = 0;
  bool mark_may_group_thousands_ = true;
  std::size_t blank_line_ = 0;  ///< in a single column
  std::size_t gap_ = 0;
};

}  // namespace kinemesh::table
