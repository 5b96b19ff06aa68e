#include "io/data/table/rows.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/data/text/letters.hpp"
#include "io/data/text/number.hpp"
#include "io/input_file.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::table {
namespace {

constexpr std::string_view summaries[] = {"total", "totals", "sum", "mean", "average"};

bool is_footer(const Row& row) {
  const Cell& first = row[row.first_filled()];
  if (!first.is_wording()) return false;
  return row.count(Cell::Kind::number) + row.count(Cell::Kind::missing) == 0 ||
         text::is_among(text::lower_case(first.text), summaries);
}

/// As in 12,345.
bool may_group_thousands(std::string_view number, char mark) {
  if (number.front() == '-' || number.front() == '+') number.remove_prefix(1);
  const std::size_t place = number.find(mark);
  return place >= 1 && place <= 3 && number.size() == place + 4 && number.front() != '0' &&
         text::parse_count(number.substr(place + 1));
}

}  // namespace

Rows::Rows(std::istream& input, const Layout& layout) : layout_(layout), scanner_(rewound(input)) {
  if (!layout.names.empty()) widest_ = {layout.header_line, layout.names.size()};
}

bool Rows::next() {
  while (const auto text = scanner_.line()) {
    if (line() <= layout_.header_line || is_comment(*text)) continue;
    row_.split(*text, layout_.separator);
    if (row_.is_empty()) {
      if (gap_ == 0 && row_.width() > 1) gap_ = line();
      if (blank_line_ == 0 && widest_.what == 1) blank_line_ = line();
    } else if (line() < layout_.first_line) {
      continue;
    } else if (is_footer(row_)) {
      if (footer_.line == 0) footer_ = {line(), text::excerpt(*text)};
    } else {
      if (footer_.line > 0) {
        throw InputError(fmt::format("line {}: {} stands among the rows of numbers", footer_.line,
                                     footer_.what));
      }
      if (gap_ == 0) gap_ = blank_line_;
      check_width();
      return true;
    }
  }
  refuse_possible_thousands();
  return false;
}

void Rows::check_width() {
  const Seen<std::size_t> filled{line(), row_.end_of_filled()};
  if (!layout_.coordinates.empty() && filled.what > layout_.names.size()) {
    fail(fmt::format(
        "it has {} cells, but the header in line {} has {}{}", filled.what, layout_.header_line,
        layout_.names.size(),
        layout_.separator == ',' ? "; do commas also mark decimals or thousands?" : ""));
  }
  if (filled.what > widest_.what) widest_ = filled;
  if (narrowest_.line == 0 || row_.width() < narrowest_.what) narrowest_ = {line(), row_.width()};
  if (narrowest_.what >= widest_.what) return;
  throw InputError(fmt::format("line {} has {} cells, but line {} has {}", narrowest_.line,
                               narrowest_.what, widest_.line, widest_.what));
}

double Rows::number(std::size_t column) {
  if (column >= row_.width()) fail(fmt::format("it has no column {}", column + 1));
  const Cell& cell = row_[column];
  if (cell.kind == Cell::Kind::text || std::isinf(cell.value)) {
    fail(fmt::format("{} in column {} is not a {}number", text::excerpt(cell.text), column + 1,
                     cell.kind == Cell::Kind::text ? "" : "finite "));
  }
  if (cell.decimal_mark != 0) check_decimal_mark(cell);
  return cell.value;
}

void Rows::check_decimal_mark(const Cell& cell) {
  if (decimal_mark_ == 0) {
    decimal_mark_ = cell.decimal_mark;
    first_marked_ = {line(), text::excerpt(cell.text)};
  } else if (cell.decimal_mark != decimal_mark_) {
    fail(fmt::format(
        "{} has another decimal mark than {} in line {}; use one, and none for thousands",
        text::excerpt(cell.text), first_marked_.what, first_marked_.line));
  }
  mark_may_group_thousands_ =
      mark_may_group_thousands_ && may_group_thousands(cell.text, decimal_mark_);
}

void Rows::refuse_possible_thousands() const {
  const char customary_mark = layout_.separator == ';' ? ',' : '.';
  if (decimal_mark_ == 0 || decimal_mark_ == customary_mark || !mark_may_group_thousands_) return;
  throw InputError(
      fmt::format("line {}: in {}, '{}' may mark decimals or thousands; mark decimals with '{}', "
                  "and thousands not at all",
                  first_marked_.line, first_marked_.what, decimal_mark_, customary_mark));
}

void Rows::add_notes(Notes& notes) const {
  if (footer_.line == 0) return;
  notes.push_back(
      fmt::format("the text from line {} on was skipped: {}", footer_.line, footer_.what));
}

}  // namespace kinemesh::table
