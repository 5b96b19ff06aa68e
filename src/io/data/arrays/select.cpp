#include "io/data/arrays/select.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/spelling.hpp"
#include "io/data/arrays/circle.hpp"
#include "io/data/arrays/meaning.hpp"
#include "io/data/arrays/packing.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

constexpr std::size_t most_values_listed = 8;
constexpr double infinity = std::numeric_limits<double>::infinity();

std::string shown(double value) {
  const bool is_single = std::abs(value) < 1e7 && value == static_cast<float>(value);
  return is_single ? fmt::to_string(static_cast<float>(value)) : fmt::to_string(value);
}

std::string shown(const std::vector<double>& values) {
  std::vector<std::string> words;
  for (std::size_t n = 0; n < std::min(values.size(), most_values_listed); ++n)
    words.push_back(shown(values[n]));
  if (values.size() > words.size()) words.back() = "..., " + shown(values.back());
  return fmt::format("{}", fmt::join(words, ", "));
}

/// What a name in `select` may stand for.
struct Coordinate {
  std::string name;
  const ArrayEntry* values;       ///< null if there are only the indices
  std::vector<std::size_t> axes;  ///< those that it may run along; none for a single value
  bool is_foreign = false;  ///< whether it lies in another group, and the array does not list it
};

class Slicer {
 public:
  Slicer(const ArrayFile& file, const std::vector<ArrayEntry>& arrays, const ArrayEntry& array,
         int dimensions)
      : file_(file),
        array_(array),
        dimensions_(dimensions),
        named_(file.dimensions(array.name)),
        slice_(array.shape) {
    for (std::size_t axis = 0; axis < named_.size(); ++axis) {
      const auto& [name, values] = named_[axis];
      if (name.empty()) continue;
      coordinates_.push_back(
          {name, values.empty() ? nullptr : &choose_array(arrays, values, 1), {axis}});
    }
    const std::set<std::string> listed = listed_in(file, array.name, "coordinates");
    for (const bool is_foreign : {false, true}) {
      for (const ArrayEntry& other : arrays) {
        const bool is_listed = listed.count(other.name) > 0;
        const bool is_own = is_listed || is_in_reach(array.name, other.name);
        if (&other != &array && is_own != is_foreign && rank_of(other.shape) <= 1)
          offer({base_name(other.name), &other, axes_of(other), is_foreign}, is_listed);
      }
    }
  }

  void apply(const Choice& choice, Notes& notes) {
    const Coordinate* coordinate = find(choice.coordinate);
    if (coordinate == nullptr) refuse_name(choice.coordinate);
    const std::size_t index = coordinate->values == nullptr ? as_index(choice, *coordinate)
                                                            : look_up(choice, *coordinate);
    if (coordinate->axes.empty()) return;
    if (coordinate->is_foreign) {
      notes.push_back(fmt::format("'select' took its values of {} from another group: {}",
                                  coordinate->name, coordinate->values->name));
    }
    const std::size_t axis = axis_of(*coordinate, notes);
    slice_.fix(axis, index);
    fixed_.push_back(axis);
  }

  Slice finish() const {
    const int rank = rank_of(slice_.shape);
    if (rank < dimensions_ && !fixed_.empty()) {
      throw InputError(fmt::format("'select' leaves a {}D slice of it, but the domain is {}D", rank,
                                   dimensions_));
    }
    if (rank > dimensions_ && slice_.count() > 0) refuse_rank();
    return slice_;
  }

 private:
  /// The first of a name stays, but gives a dimension without coordinates its values.
  void offer(const Coordinate& coordinate, bool is_listed) {
    if (coordinate.axes.empty() && (rank_of(coordinate.values->shape) > 0 || !is_listed)) return;
    if (Coordinate* same = find(coordinate.name); same == nullptr) {
      coordinates_.push_back(coordinate);
    } else if (same->values == nullptr) {
      same->values = coordinate.values;
      same->is_foreign = coordinate.is_foreign;
    }
  }

  Coordinate* find(const std::string& name) {
    for (Coordinate& coordinate : coordinates_) {
      if (coordinate.name == name) return &coordinate;
    }
    return nullptr;
  }

  /// By the name of its dimension, or failing that by its length.
  std::vector<std::size_t> axes_of(const ArrayEntry& line) const {
    if (line.shape.empty()) return {};
    const auto longest = std::max_element(line.shape.begin(), line.shape.end());
    const std::string name = file_.dimensions(line.name).at(longest - line.shape.begin()).name;
    std::vector<std::size_t> axes;
    for (std::size_t axis = 0; axis < named_.size(); ++axis) {
      const bool is_other =
          !name.empty() && !named_[axis].name.empty() && name != named_[axis].name;
      if (!is_other && array_.shape[axis] == *longest) axes.push_back(axis);
    }
    return axes;
  }

  std::size_t axis_of(const Coordinate& coordinate, Notes& notes) const {
    std::vector<std::size_t> axes;
    for (const std::size_t axis : coordinate.axes) {
      if (std::count(fixed_.begin(), fixed_.end(), axis) == 0) axes.push_back(axis);
    }
    if (axes.empty())
      throw InputError(fmt::format("'select' chooses twice along the axis of {}", coordinate.name));
    if (axes.size() == 1 || array_.shape[axes[0]] == 1) return axes[0];
    const std::size_t axis = usual_among(axes, coordinate);
    notes.push_back(fmt::format(
        "several axes of '{}' are as long as '{}'; 'select' took axis {} (counted from 0), as in "
        "the order time, z, y, x",
        array_.name, coordinate.name, axis));
    return axis;
  }

  /// Among axes of one length, the usual order decides: time, ..., z, y, x.
  std::size_t usual_among(const std::vector<std::size_t>& axes,
                          const Coordinate& coordinate) const {
    const std::size_t rank = named_.size();
    const std::optional<int> direction = meaning_of(file_, coordinate.values->name).axis;
    for (const std::size_t axis : axes) {
      if (direction && axis + *direction + 1 == rank) return axis;
    }
    const bool is_time = axes[0] == 0 && (coordinate.name == "time" || coordinate.name == "t");
    if (is_time || (axes[0] + dimensions_ < rank && axes[1] + dimensions_ >= rank)) return axes[0];
    throw InputError(
        fmt::format("several of its axes are as long as '{}', and nothing tells which is meant",
                    coordinate.name));
  }

  std::vector<double> values_of(const Coordinate& coordinate) const {
    const ArrayEntry& line = *coordinate.values;
    const double length = coordinate.axes.empty() ? 1 : array_.shape[coordinate.axes[0]];
    if (Slice(line.shape).count() != length)
      throw InputError(fmt::format("its coordinates '{}' are not {} values", line.name, length));
    return naming_the_array(line.name,
                            [&] { return read_unpacked(file_, line.name, Slice(line.shape)); });
  }

  std::size_t look_up(Choice choice, const Coordinate& coordinate) const {
    const std::vector<double> values = values_of(coordinate);
    const Meaning meaning = meaning_of(file_, coordinate.values->name);
    if (meaning.axis == 0 && meaning.abscissa == Abscissa::longitude && !values.empty()) {
      const auto [west, east] = std::minmax_element(values.begin(), values.end());
      if (choice.value < *west || choice.value > *east)
        choice.value = image_near((*west + *east) / 2, choice.value);
    }
    return index_of(choice, values, file_.text(coordinate.values->name, "units"));
  }

  std::size_t as_index(const Choice& choice, const Coordinate& coordinate) const {
    const double length = array_.shape[coordinate.axes[0]];
    if (choice.value >= 0 && choice.value < length && choice.value == std::floor(choice.value))
      return static_cast<std::size_t>(choice.value);
    throw InputError(
        fmt::format("its dimension {} has no coordinates, so 'select' takes an index from 0 to {}",
                    coordinate.name, length - 1));
  }

  [[noreturn]] void refuse_name(const std::string& name) const {
    std::vector<std::string> names;
    names.reserve(coordinates_.size());
    for (const Coordinate& coordinate : coordinates_) names.push_back(coordinate.name);
    throw InputError(fmt::format(
        "'select' names \"{}\", which is none of its coordinates; {}", name,
        names.empty() ? "save an array of them beside it" : spelling_advice(name, names)));
  }

  [[noreturn]] void refuse_rank() const {
    std::vector<std::size_t> surplus = slice_.free_axes();
    std::stable_partition(surplus.begin(), surplus.end(), [&](std::size_t axis) {
      return meaning_of(file_, named_[axis]).axis.value_or(2) < 2;
    });
    std::vector<std::string> choices;
    std::vector<std::string> ranges;
    for (; static_cast<int>(surplus.size()) > dimensions_; surplus.pop_back()) {
      const auto found =
          std::find_if(coordinates_.begin(), coordinates_.end(), [&](const Coordinate& coordinate) {
            return !coordinate.axes.empty() && coordinate.axes[0] == surplus.back();
          });
      if (found == coordinates_.end()) continue;
      const std::vector<double> values = found->values ? values_of(*found) : std::vector{0.0};
      choices.push_back(fmt::format("{} = {}", found->name, shown(values[0])));
      ranges.push_back(found->values ? fmt::format("{} has {}", found->name, shown(values))
                                     : fmt::format("{} counts from 0 to {}", found->name,
                                                   array_.shape[surplus.back()] - 1));
    }
    const std::string advice =
        choices.empty() ? "save a slice of it, or its coordinates for 'select' to choose from"
                        : fmt::format("choose a slice, as in select = {{ {} }} ({})",
                                      fmt::join(choices, ", "), fmt::join(ranges, "; "));
    throw InputError(fmt::format("it has the shape ({}), but a {}D field is needed; {}",
                                 fmt::join(array_.shape, ", "), dimensions_, advice));
  }

  const ArrayFile& file_;
  const ArrayEntry& array_;
  int dimensions_;
  std::vector<ArrayFile::Dimension> named_;
  std::vector<Coordinate> coordinates_;
  Slice slice_;
  std::vector<std::size_t> fixed_;
};

}  // namespace

std::size_t index_of(const Choice& choice, const std::vector<double>& values,
                     const std::string& units) {
  std::size_t nearest = 0;
  double gap = infinity;
  double next_gap = infinity;
  double largest = 0;
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (!std::isfinite(values[n])) continue;
    largest = std::max(largest, std::abs(values[n]));
    const double distance = std::abs(values[n] - choice.value);
    next_gap = std::min(next_gap, std::max(gap, distance));
    if (distance < gap) nearest = n;
    gap = std::min(gap, distance);
  }
  // Times may be large and close, so the match must also stand out from its neighbours.
  const bool is_near = gap <= 1e-6 * largest;
  if (is_near && gap < 1e-3 * next_gap) return nearest;
  if (is_near && std::count(values.begin(), values.end(), values[nearest]) > 1) {
    throw InputError(fmt::format("'select' asks for {} = {}, which it has more than once",
                                 choice.coordinate, choice.value));
  }
  const bool hides_nearest = values.size() > most_values_listed;
  throw InputError(fmt::format("'select' asks for {} = {}, but it has {}{}{}", choice.coordinate,
                               choice.value, values.empty() ? "none" : shown(values),
                               units.empty() ? "" : " (" + units + ")",
                               hides_nearest ? "; the nearest is " + shown(values[nearest]) : ""));
}

Slice selected_slice(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                     const ArrayEntry& array, const std::vector<Choice>& choices, int dimensions,
                     Notes& notes) {
  Slicer slicer(file, arrays, array, dimensions);
  for (const Choice& choice : choices) slicer.apply(choice, notes);
  return slicer.finish();
}

}  // namespace kinemesh
