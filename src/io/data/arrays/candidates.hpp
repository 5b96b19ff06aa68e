// Matches the arrays beside a field with its axes, as the first step in finding its coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "io/data/arrays/array_file.hpp"
#include "io/data/arrays/meaning.hpp"

namespace kinemesh {

/// The part of an array that is read as a field.
struct FieldArray {
  ArrayEntry entry;
  Slice slice;
  std::vector<std::size_t> axes;      ///< the array's axis for each of the field's
  std::vector<std::string> selected;  ///< the names in `select`

  /// A coordinate has a value for each sample or, with `edges` at 1, for each edge of a cell.
  bool fits(std::uint64_t length, std::size_t axis, int edges) const {
    return length == entry.shape[axis] + edges;
  }
};

/// Why an array is taken for a coordinate, the best reason first.
enum class Evidence { listed, named, described };

/// An array that may hold a coordinate.
struct Candidate {
  ArrayEntry entry;
  Meaning meaning;
  Evidence evidence;
  /// For each of its axes longer than 1, the fastest first, that of the field's array.
  std::vector<std::size_t> axes{};
  bool is_loose = false;  ///< whether it is a line whose axis only its length can tell
  bool is_dimension = false;

  /// Of a line.
  std::uint64_t length() const { return *std::max_element(entry.shape.begin(), entry.shape.end()); }
};

/// What the other arrays of a file offer to a field.
struct Survey {
  std::vector<Candidate> candidates;  ///< all that vary along its axes, the best evidence first
  std::vector<std::string> misfits;  ///< seem to be coordinates, but are absent or of another shape
  std::array<bool, 3> is_fixed{};    ///< whether `select` has fixed x, y and z

  /// The field's axis that x, y or z becomes, once the fixed ones have dropped out.
  std::size_t place_of(int direction) const {
    return std::count(is_fixed.begin(), is_fixed.begin() + direction, false);
  }

  /// Whether it can be the first coordinate of a field with this many axes.
  bool may_lead(int direction, std::size_t axes) const {
    return !is_fixed.at(direction) && place_of(direction) < std::min<std::size_t>(2, axes);
  }
};

/// Where to look, besides the arrays that the field lists.
enum class Groups { own_and_above, all };

Survey survey_arrays(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                     const FieldArray& field, Groups groups);

}  // namespace kinemesh
