#include "io/data/table/row.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "io/data/text/letters.hpp"
#include "io/data/text/number.hpp"

namespace kinemesh::table {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr std::string_view no_break_space = "\xc2\xa0";

/// Beside NaN: what people, R, SAS, databases and spreadsheets write. The last two are dashes.
constexpr std::string_view words_for_missing[] = {
    "na",      "n/a",    "n.a.",    "<na>",    "null",  "\\n",          "none",
    "missing", "nodata", "?",       ".",       "-",     "--",           "#n/a",
    "#nv",     "#num!",  "#value!", "#div/0!", "#ref!", "\xe2\x80\x93", "\xe2\x80\x94"};

bool means_missing(std::string_view word) {
  return text::is_among(text::lower_case(word), words_for_missing);
}

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

/// A tab that separates is no padding.
std::string_view without_indent(std::string_view text, char separator = blanks) {
  while (!text.empty()) {
    if (is_blank(text[0]) && (text[0] != separator || separator == blanks)) {
      text.remove_prefix(1);
    } else if (starts_with(text, no_break_space)) {
      text.remove_prefix(no_break_space.size());
    } else {
      break;
    }
  }
  return text;
}

std::string_view trimmed(std::string_view text) {
  for (text = without_indent(text); !text.empty();) {
    if (is_blank(text.back())) {
      text.remove_suffix(1);
    } else if (text.size() > 1 && text.substr(text.size() - 2) == no_break_space) {
      text.remove_suffix(no_break_space.size());
    } else {
      break;
    }
  }
  return text;
}

/// A spreadsheet's errors begin with the same mark as a comment.
bool begins_comment(std::string_view text) {
  return starts_with(text, "#") && !means_missing(text.substr(0, text.find_first_of(" \t,;|")));
}

/// The place of the quote that closes the one at the front. A doubled one is part of the text.
std::size_t closing_quote(std::string_view text) {
  if (text.empty() || (text[0] != '"' && text[0] != '\'')) return npos;
  std::size_t place = text.find(text[0], 1);
  while (place != npos && place + 1 < text.size() && text[place + 1] == text[0])
    place = text.find(text[0], place + 2);
  return place;
}

/// Where the cell at the front ends: at a separator, a comment or the line's end.
std::size_t end_of_cell(std::string_view text, std::size_t from, char separator) {
  for (std::size_t place = from; place < text.size(); ++place) {
    const char c = text[place];
    if (separator == blanks ? is_blank(c) : c == separator) return place;
    if (c == '#' && place > 0 && is_blank(text[place - 1])) return place;
  }
  return text.size();
}

}  // namespace

bool Cell::is_wording() const {
  const std::size_t digit = text.find_first_of("0123456789");
  return kind == Kind::text && (digit == npos || digit != text.find_first_not_of("+-."));
}

void Row::split(std::string_view line, char separator) {
  cells_.clear();
  first_filled_ = end_of_filled_ = 0;
  while (true) {
    line = without_indent(line, separator);
    if (separator == blanks && (line.empty() || begins_comment(line))) return;
    const std::size_t quote = closing_quote(line);
    const std::size_t end = end_of_cell(line, quote == npos ? 0 : quote, separator);
    std::string_view text = trimmed(line.substr(0, end));
    if (quote != npos && quote + 1 == text.size()) text = trimmed(text.substr(1, quote - 1));
    add(text, separator != ',' || quote != npos);
    if (end == line.size() || line[end] == '#') return;
    line.remove_prefix(end + 1);
  }
}

void Row::add(std::string_view text, bool may_have_decimal_comma) {
  Cell cell{text, Cell::Kind::empty, std::numeric_limits<double>::quiet_NaN(), 0, width() + 1};
  if (!text.empty()) {
    const char mark = may_have_decimal_comma && text.find(',') != npos ? ',' : '.';
    const std::optional<text::Repeated> number = text::parse_repeated(text, mark);
    if (number && number->count <= std::numeric_limits<int>::max()) {
      cell.kind = std::isnan(number->value) ? Cell::Kind::missing : Cell::Kind::number;
      cell.value = number->value;
      cell.decimal_mark = text.find(mark) != npos ? mark : '\0';
      cell.end = width() + number->count;
    } else {
      cell.kind = means_missing(text) ? Cell::Kind::missing : Cell::Kind::text;
    }
    if (is_empty()) first_filled_ = width();
    end_of_filled_ = cell.end;
  }
  cells_.push_back(cell);
}

std::size_t Row::count(Cell::Kind kind) const {
  return std::count_if(cells_.begin(), cells_.end(),
                       [&](const Cell& cell) { return cell.kind == kind; });
}

const Cell& Row::operator[](std::size_t column) const {
  if (width() == cells_.size()) return cells_[column];
  return *std::partition_point(cells_.begin(), cells_.end(),
                               [&](const Cell& cell) { return cell.end <= column; });
}

bool is_comment(std::string_view line) {
  line = without_indent(line);
  return begins_comment(line) || starts_with(line, "%") || starts_with(line, "!") ||
         starts_with(line, "//");
}

std::string_view comment_text(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" #%!/"), line.size()));
}

}  // namespace kinemesh::table
