#include "io/data/table/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/arrays/choice.hpp"
#include "io/data/table/matrix.hpp"
#include "io/data/table/points.hpp"
#include "io/data/table/rows.hpp"
#include "io/data/text/number.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::table {
namespace {

using Columns = std::vector<std::size_t>;

/// Three columns with more rows than this are points, even if they lie on no lattice.
constexpr std::size_t most_rows_of_narrow_matrix = 20;
constexpr std::size_t most_columns_listed = 20;

class Reader {
 public:
  Reader(std::istream& input, const std::string& dataset, int dimensions, Notes& notes)
      : input_(input),
        dataset_(dataset),
        dimensions_(dimensions),
        notes_(notes),
        layout_(find_layout(input, dimensions)) {}

  Samples read() {
    if (const Columns& coordinates = layout_.coordinates; !coordinates.empty()) {
      return read_points(input_, layout_,
                         {coordinates, choose_value(coordinates, 0, layout_.names.size())}, notes_);
    }
    outline_ = find_outline(input_, layout_);
    return dimensions_ == 1 ? read_line() : read_plane_or_box();
  }

  Abscissa abscissa() const {
    const bool is_longitude =
        !layout_.coordinates.empty() && names_degrees(layout_.name(layout_.coordinates[0]));
    return is_longitude ? Abscissa::longitude : Abscissa::unknown;
  }

 private:
  /// Rows such as 1,5 are x and a value if that x ascends, and otherwise single numbers.
  void settle_lone_commas() {
    if (layout_.separator != ',' || outline_.columns != 2 || !outline_.has_only_integers ||
        !layout_.names.empty())
      return;
    if (outline_.left_ascends) {
      notes_.emplace_back("its commas were taken to part x from the value, not to mark decimals");
      return;
    }
    notes_.emplace_back(
        "its commas were taken to mark decimals; if they part x from the value, add the header "
        "x,value");
    layout_ = find_layout(input_, dimensions_, ';');
    outline_ = find_outline(input_, layout_);
  }

  Samples read_line() {
    if (!begins_with_empty_cell()) settle_lone_commas();
    const bool is_labelled = outline_.left_is_text || layout_.is_index(outline_.first_column) ||
                             begins_with_empty_cell();
    const bool is_one_row = outline_.rows == 1 && dataset_.empty();
    if (is_one_row || outline_.columns == 1 || (outline_.columns == 2 && is_labelled)) {
      if (!dataset_.empty()) named_column();  // refuses one that is not there
      Samples samples = read_matrix(input_, layout_, outline_, notes_);
      samples.extent = field_extent({samples.values.size()}, 1);
      samples.axes = {is_one_row ? std::vector<double>() : std::move(samples.axes[1])};
      return samples;
    }
    return read_unnamed_points();
  }

  Samples read_plane_or_box() {
    const bool is_narrow = outline_.columns == 3;
    if (dimensions_ == 3 || !dataset_.empty() ||
        (is_narrow && outline_.rows > most_rows_of_narrow_matrix &&
         !layout_.is_index(outline_.first_column))) {
      return read_unnamed_points();
    }
    if (auto samples = guess_points()) return std::move(*samples);
    if (outline_.rows > (is_narrow ? 3 : 10 * outline_.columns)) {
      notes_.push_back(
          fmt::format("it was read as a matrix of {} rows, since its first columns are not the x "
                      "and y of a lattice",
                      outline_.rows));
    }
    Samples samples = read_matrix(input_, layout_, outline_, notes_);
    samples.extent =
        field_extent({std::uint64_t(samples.extent.ny()), std::uint64_t(samples.extent.nx())}, 2);
    return samples;
  }

  Samples read_unnamed_points() {
    const Columns coordinates = leading_columns();
    const std::size_t value = choose_value(coordinates, coordinates.back() + 1, end());
    Samples samples = read_points(input_, layout_, {coordinates, value}, notes_);
    note_unknown_names(coordinates);
    return samples;
  }

  void note_unknown_names(const Columns& coordinates) {
    if (layout_.names.empty()) return;
    notes_.push_back(fmt::format("its header does not name the coordinates, so {} served as {}",
                                 listed(coordinates), axis_list()));
  }

  std::string_view axis_list() const {
    return std::string_view("x, y, z").substr(0, 3 * dimensions_ - 2);
  }

  /// Nothing if the first columns are not those of a lattice.
  std::optional<Samples> guess_points() {
    const Columns coordinates = leading_columns();
    const std::size_t value = coordinates.back() + 1;
    if (value >= end()) return std::nullopt;
    std::optional<Samples> samples;
    try {
      samples = read_points(input_, layout_, {coordinates, value, true}, notes_);
    } catch (const InputError&) {
      return std::nullopt;  // a fault in a cell comes to light again in the matrix
    }
    if (choose_value(coordinates, value, end()) != value) {
      samples.reset();
      return read_unnamed_points();
    }
    note_unknown_names(coordinates);
    return samples;
  }

  std::size_t end() const { return outline_.first_column + outline_.columns; }

  bool begins_with_empty_cell() {
    Rows rows(input_, layout_);
    return rows.next() && rows.row().first_filled() > outline_.first_column;
  }

  /// The first columns, after one that labels the rows.
  Columns leading_columns() const {
    const bool has_room = outline_.columns > dimensions_ + 1U;
    const bool counts = outline_.left_counts_rows && dimensions_ > 1;
    const bool labels = outline_.left_is_text || layout_.is_index(outline_.first_column) || counts;
    Columns columns(dimensions_);
    std::iota(columns.begin(), columns.end(), outline_.first_column + (has_room && labels));
    return columns;
  }

  /// The dataset, or else the only column of numbers from `first` up to `end` that has no other
  /// job.
  std::size_t choose_value(const Columns& coordinates, std::size_t first, std::size_t end) {
    if (!dataset_.empty()) {
      const std::size_t column = named_column();
      if (!layout_.coordinates.empty() || column >= first) return column;
      throw InputError(fmt::format(
          "the column '{}' is taken for a coordinate, as no header names them x, y or z",
          dataset_));
    }
    Columns candidates;
    for (std::size_t column = first; column < end && candidates.size() <= most_columns_listed;
         ++column) {
      const bool is_coordinate = std::count(coordinates.begin(), coordinates.end(), column) > 0;
      if (!is_coordinate && !layout_.is_index(column)) candidates.push_back(column);
    }
    if (candidates.size() > 1) keep_those_with_numbers(candidates);
    if (candidates.size() == 1) return candidates.front();
    if (candidates.empty()) {
      throw InputError(
          fmt::format("it needs {} columns of numbers: {}, value", dimensions_ + 1, axis_list()));
    }
    throw InputError(fmt::format("it has several columns of values; choose one with 'dataset': {}",
                                 listed(candidates)));
  }

  /// Drops names and remarks: columns with no number in the first thousand rows.
  void keep_those_with_numbers(Columns& columns) {
    Columns wordy = columns;
    const auto drop_if = [](Columns& from, const auto& test) {
      from.erase(std::remove_if(from.begin(), from.end(), test), from.end());
    };
    Rows rows(input_, layout_);
    for (int count = 0; count < 1000 && !wordy.empty() && rows.next(); ++count) {
      drop_if(wordy, [&](std::size_t column) {
        return column < rows.row().width() && rows.row()[column].kind == Cell::Kind::number;
      });
    }
    drop_if(columns,
            [&](std::size_t column) { return std::count(wordy.begin(), wordy.end(), column) > 0; });
  }

  std::size_t named_column() const {
    const std::vector<std::string>& names = layout_.names;
    for (const bool exactly : {true, false}) {
      Columns found;
      for (std::size_t column = 0; column < names.size(); ++column) {
        if (exactly ? names[column] == dataset_ : stem_of(names[column]) == stem_of(dataset_))
          found.push_back(column);
      }
      if (found.size() == 1) return found.front();
      if (found.size() > 1)
        throw InputError(
            fmt::format("several columns have the name '{}'; give its number instead", dataset_));
    }
    const std::uint64_t number = text::parse_count(dataset_).value_or(0);
    if (number >= 1 && number <= std::max(names.size(), end())) return number - 1;
    if (names.empty())
      throw InputError(
          fmt::format("there is no column '{}'. With no header, they have the numbers 1 to {}",
                      dataset_, end()));
    Columns all(std::min(names.size(), most_columns_listed + 1));
    std::iota(all.begin(), all.end(), 0);
    throw InputError(
        fmt::format("there is no column '{}'. The file holds: {}", dataset_, listed(all)));
  }

  std::string listed(const Columns& columns) const {
    std::vector<std::string> names;
    for (const std::size_t column : columns) {
      names.push_back(layout_.name(column).empty() ? std::to_string(column + 1)
                                                   : text::excerpt(layout_.name(column)));
    }
    if (names.size() > most_columns_listed) names.back() = "...";
    return fmt::format("{}", fmt::join(names, ", "));
  }

  std::istream& input_;
  const std::string& dataset_;
  int dimensions_;
  Notes& notes_;
  Layout layout_;
  Outline outline_;  ///< unless the coordinates are named
};

}  // namespace

FileField read(std::istream& input, const std::string& dataset, int dimensions, Notes& notes) {
  Reader reader(input, dataset, dimensions, notes);
  return {reader.read(), reader.abscissa()};
}

}  // namespace kinemesh::table
