#include "io/data/table/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/arrays/orientation.hpp"
#include "io/data/table/rows.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::table {
namespace {

using Numbers = std::vector<double>;

bool counts(const Numbers& labels) {
  for (std::size_t n = 0; n < labels.size(); ++n) {
    if (labels[n] != labels[0] + n) return false;
  }
  return labels.size() > 1 && (labels[0] == 0 || labels[0] == 1);
}

/// Every cell of the outline, and which of them may be labels.
class Block {
 public:
  Block(Rows& rows, const Outline& outline)
      : extent_(checked_extent({{outline.columns, outline.rows}})) {
    values_.reserve(extent_.count());
    while (rows.next()) {
      const bool is_first = values_.empty();
      for (std::size_t n = 0; n < outline.columns; ++n) {
        const std::size_t column = outline.first_column + n;
        const bool may_be_label =
            n == 0 && column < rows.row().width() && (is_first || outline.left_is_text);
        if (may_be_label && is_first) {
          corner_ = rows.row()[column].kind;
          corner_fault_ = fmt::format("line {}: {} in column {} is not a number", rows.line(),
                                      text::excerpt(rows.row()[column].text), column + 1);
        }
        values_.push_back(may_be_label && rows.row()[column].kind == Cell::Kind::text
                              ? std::numeric_limits<double>::quiet_NaN()
                              : rows.number(column));
      }
    }
    if (values_.size() != extent_.count()) throw InputError("it changed while it was read");
  }

  Cell::Kind corner() const { return corner_; }
  [[noreturn]] void refuse_corner() const { throw InputError(corner_fault_); }

  Numbers top(int from) const { return {values_.begin() + from, values_.begin() + extent_.nx()}; }
  Numbers left(int from) const {
    Numbers column;
    for (std::size_t j = from; j < std::size_t(extent_.ny()); ++j)
      column.push_back(values_[j * extent_.nx()]);
    return column;
  }

  /// Without that many columns on the left and rows at the top.
  Samples inner(int columns, int rows) && {
    const Extent extent{extent_.nx() - columns, extent_.ny() - rows};
    for (std::size_t j = 0; columns + rows > 0 && j < std::size_t(extent.ny()); ++j) {
      std::copy_n(values_.begin() + (j + rows) * extent_.nx() + columns, extent.nx(),
                  values_.begin() + j * extent.nx());
    }
    values_.resize(extent.count());
    return {extent, std::move(values_)};
  }

 private:
  Extent extent_;
  Numbers values_;
  Cell::Kind corner_ = Cell::Kind::number;
  std::string corner_fault_;
};

/// Labels round a corner that is empty or text, as spreadsheets and pandas write them.
bool has_frame(const Block& block, const Outline& outline) {
  if (outline.columns < 2 || outline.rows < 3) return false;
  if (block.corner() == Cell::Kind::empty && outline.left_is_text) return true;
  if (block.corner() != Cell::Kind::empty && block.corner() != Cell::Kind::text) return false;
  return is_monotonic(block.top(1)) && is_monotonic(block.left(1));
}

Samples take_frame(Block block, Notes& notes) {
  const Numbers x = block.top(1);
  const Numbers y = block.left(1);
  Samples samples = std::move(block).inner(1, 1);
  if (is_monotonic(x) && is_monotonic(y) && !(counts(y) && (counts(x) || x.size() == 1))) {
    samples.axes = {x, y};
    notes.emplace_back(
        "its first row and column were taken for coordinates, as their corner is no number");
  }
  return samples;
}

/// Without a header, nothing tells numbers that count from values.
void note_counting(const Block& block, const Layout& layout, Notes& notes) {
  const auto note = [&](const Numbers& line, const char* what) {
    if (line.size() < 3 || !counts(line)) return;
    notes.push_back(fmt::format(
        "its first {} counts {}, {}, ..., but was read as values; delete it if it holds labels",
        what, line[0], line[1]));
  };
  if (layout.names.empty()) note(block.top(0), "row");
  note(block.left(0), "column");
}

}  // namespace

Outline find_outline(std::istream& input, const Layout& layout) {
  Outline outline;
  outline.first_column = std::numeric_limits<std::size_t>::max();
  std::size_t end = layout.names.size();
  std::size_t width = 0;
  double first_count = 0;
  double last_left = -std::numeric_limits<double>::infinity();
  for (Rows rows(input, layout); rows.next(); ++outline.rows) {
    const Row& row = rows.row();
    const Cell& left = row[row.first_filled()];
    if (outline.rows == 0) first_count = left.value == 1 ? 1 : 0;
    outline.left_counts_rows = outline.left_counts_rows && left.value == first_count + outline.rows;
    outline.left_ascends =
        outline.left_ascends && std::exchange(last_left, left.value) < left.value;
    outline.left_is_text =
        outline.left_is_text && (outline.rows == 0 || left.kind == Cell::Kind::text);
    for (const Cell& cell : row.cells())
      outline.has_only_integers = outline.has_only_integers && cell.decimal_mark == 0;
    outline.first_column = std::min(outline.first_column, row.first_filled());
    end = std::max(end, row.end_of_filled());
    width = std::max(width, row.width());
  }
  if (outline.rows == 0) throw InputError("it has no rows of numbers");
  for (std::size_t column = 0; column < std::min(outline.first_column, layout.names.size());
       ++column) {
    if (!layout.names[column].empty()) outline.first_column = column;
  }
  outline.left_is_text = outline.left_is_text && outline.rows > 1;
  outline.columns = end - outline.first_column;
  outline.has_empty_columns = outline.first_column > 0 || (width > end && layout.names.empty());
  return outline;
}

Samples read_matrix(std::istream& input, const Layout& layout, const Outline& outline,
                    Notes& notes) {
  Rows rows(input, layout);
  Block block(rows, outline);
  rows.add_notes(notes);
  if (rows.gap() > 0) {
    notes.push_back(fmt::format(
        "empty rows were skipped, first in line {}; write NaN for values that are missing",
        rows.gap()));
  }
  if (outline.has_empty_columns)
    notes.emplace_back(
        "empty columns beside the matrix were skipped; write NaN for values that are missing");

  if (layout.names.empty() && has_frame(block, outline)) return take_frame(std::move(block), notes);
  if (outline.left_is_text) return std::move(block).inner(1, 0);
  if (block.corner() == Cell::Kind::text) block.refuse_corner();
  const bool left_is_y = axis_named(layout.name(outline.first_column)) == 1;
  if (outline.columns > 1 && (left_is_y || layout.is_index(outline.first_column))) {
    const Numbers labels = block.left(0);
    Samples samples = std::move(block).inner(1, 0);
    if (left_is_y ||
        (layout.name(outline.first_column).empty() && is_monotonic(labels) && !counts(labels)))
      samples.axes[1] = labels;
    return samples;
  }
  if (outline.rows > 1 && outline.columns > 1) note_counting(block, layout, notes);
  return std::move(block).inner(0, 0);
}

}  // namespace kinemesh::table
