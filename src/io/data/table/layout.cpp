#include "io/data/table/layout.hpp"

#include <algorithm>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/table/row.hpp"
#include "io/data/text/letters.hpp"
#include "io/data/text/scanner.hpp"
#include "io/input_file.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::table {
namespace {

using Kind = Cell::Kind;

/// Of those that serve equally well, the first is taken.
constexpr char separators[] = {';', '\t', '|', ',', blanks};
constexpr std::string_view index_names[] = {"",   "#",   "index", "idx", "id", "no",
                                            "nr", "row", "i",     "j",   "k",  "unnamed: 0"};
constexpr std::size_t most_head_lines = 1000;
constexpr std::size_t fewest_head_lines = 10;
constexpr std::size_t enough_head_bytes = 1 << 18;

struct Line {
  std::size_t number;
  std::string text;
  bool is_comment;
};

std::vector<Line> read_head(std::istream& input) {
  text::Scanner scanner(rewound(input));
  std::vector<Line> head;
  std::size_t lines = 0;  // without comments, of which only the last is kept before each line
  std::size_t bytes = 0;
  while (lines < most_head_lines && (lines < fewest_head_lines || bytes < enough_head_bytes)) {
    const auto line = scanner.line();
    if (!line) break;
    const bool comment = is_comment(*line);
    const std::string_view text = comment ? comment_text(*line) : *line;
    if (text.find_first_not_of(comment ? " \t-=" : " \t") == std::string_view::npos) continue;
    if (comment && !head.empty() && head.back().is_comment) head.pop_back();
    head.push_back({scanner.line_number(), std::string(text), comment});
    lines += !comment;
    bytes += comment ? 0 : text.size();
  }
  return head;
}

/// How many of a row's digits are in numbers or in names.
std::size_t digits_explained(const Row& row) {
  std::size_t digits = 0;
  for (const Cell& cell : row.cells()) {
    if (cell.kind == Kind::text && !cell.is_wording()) continue;
    digits += std::count_if(cell.text.begin(), cell.text.end(),
                            [](char c) { return c >= '0' && c <= '9'; });
  }
  return digits;
}

char find_separator(const std::vector<Line>& head) {
  std::vector<std::size_t> scores;
  Row row;
  for (const char separator : separators) {
    std::size_t& score = scores.emplace_back();
    bool is_used = separator == blanks;
    for (const Line& line : head) {
      row.split(line.text, separator);
      if (line.is_comment || row.count(Kind::number) == 0) continue;
      score += digits_explained(row);
      is_used = is_used || row.cells().size() > 1;
    }
    if (!is_used) score = 0;
  }
  return separators[std::max_element(scores.begin(), scores.end()) - scores.begin()];
}

/// What most lines with numbers look like.
struct Typical {
  std::size_t width = 0;
  std::size_t numbers = 0;
};

Typical find_typical(const std::vector<Line>& head, char separator) {
  std::vector<std::size_t> widths;
  std::vector<std::size_t> numbers;
  Row row;
  for (const Line& line : head) {
    row.split(line.text, separator);
    if (line.is_comment || row.count(Kind::number) == 0) continue;
    widths.push_back(row.end_of_filled());
    numbers.push_back(row.count(Kind::number));
  }
  if (widths.empty()) return {};
  const auto median = [](std::vector<std::size_t>& values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  };
  return {median(widths), median(numbers)};
}

/// A row with a slip in it must count as data, to be refused and not skipped as a title.
bool is_data(const Row& row, Typical typical) {
  if (row.is_empty()) return false;
  if (row.count(Kind::text) == 0) return true;
  if (row.end_of_filled() < typical.width) return false;
  const Cell& first = row[row.first_filled()];
  if (first.kind == Kind::number || (first.kind == Kind::text && !first.is_wording())) return true;
  const std::size_t numbers = row.count(Kind::number);
  return numbers > 0 && 2 * (numbers + row.count(Kind::missing)) > typical.numbers;
}

std::vector<std::string> names_in(const Row& row, char separator) {
  std::vector<std::string> names;
  for (const Cell& cell : row.cells()) {
    const bool is_unit =
        separator == blanks && !names.empty() && cell.text.find_first_of("([") == 0;
    if (is_unit) {
      names.back().append(" ").append(cell.text);
    } else {
      names.emplace_back(cell.text);
    }
  }
  while (!names.empty() && names.back().empty()) names.pop_back();
  return names;
}

std::vector<std::size_t> coordinates_among(const std::vector<std::string>& names, int dimensions) {
  std::vector<std::size_t> columns;
  for (int axis = 0; axis < dimensions; ++axis) {
    const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
      return axis_named(name) == axis;
    });
    if (found == names.end()) return {};
    columns.push_back(found - names.begin());
  }
  return columns;
}

/// R names no column for the numbers that it gives the rows.
bool rows_are_numbered(const std::vector<Line>& head, const Layout& layout) {
  double count = 0;
  Row row;
  for (const Line& line : head) {
    if (line.number < layout.first_line || line.is_comment) continue;
    row.split(line.text, layout.separator);
    if (row.is_empty() || row[0].value != ++count) return false;
  }
  return true;
}

/// Of the lines above the data, the last that names the coordinates; failing that, the first of
/// those that have a name for each column, since units come second.
Layout with_header(const std::vector<Line>& head, const Layout& bare, std::size_t width,
                   int dimensions) {
  const bool numbered = rows_are_numbered(head, bare);
  Layout best = bare;
  Row row;
  for (const Line& line : head) {
    if (line.number >= bare.first_line) break;
    row.split(line.text, bare.separator);
    Layout trial{bare.separator, bare.first_line, line.number, names_in(row, bare.separator)};
    if (numbered && !line.is_comment && trial.names.size() + 1 == width && width > 2)
      trial.names.emplace(trial.names.begin());
    const bool fits = trial.names.size() == width;
    trial.coordinates = coordinates_among(trial.names, dimensions);
    if (!trial.coordinates.empty()) {
      // A sentence may mention x and y. A header that does not fit is kept, and refused later.
      const bool may_be_sentence =
          line.is_comment ||
          (bare.separator == blanks &&
           *std::min_element(trial.coordinates.begin(), trial.coordinates.end()) > 0);
      if (fits || !may_be_sentence) best = trial;
    } else if (fits && row.count(Kind::text) > 0 && best.names.empty()) {
      best = trial;
    }
  }
  return best;
}

}  // namespace

bool Layout::is_index(std::size_t column) const {
  return !names.empty() && text::is_among(text::lower_case(name(column)), index_names);
}

Layout find_layout(std::istream& input, int dimensions, std::optional<char> separator) {
  const std::vector<Line> head = read_head(input);
  Layout layout;
  layout.separator = separator ? *separator : find_separator(head);
  const Typical typical = find_typical(head, layout.separator);
  Row row;
  for (const Line& line : head) {
    row.split(line.text, layout.separator);
    if (line.is_comment || !is_data(row, typical)) continue;
    layout.first_line = line.number;
    return with_header(head, layout, std::max(typical.width, row.end_of_filled()), dimensions);
  }
  throw InputError("it is text, but no table: it begins with no rows of numbers");
}

}  // namespace kinemesh::table
