// What an array's attributes and name say of it as a coordinate.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "io/data/arrays/array_file.hpp"
#include "io/data/arrays/file_field.hpp"

namespace kinemesh {

struct Meaning {
  std::optional<int> axis;
  /// A latitude has `longitude` too, since that is the x it goes with.
  Abscissa abscissa = Abscissa::unknown;
};

Meaning meaning_of(const ArrayFile& file, const std::string& array);
Meaning meaning_of(const ArrayFile& file, const ArrayFile::Dimension& dimension);

/// Whether it is a longitude or a latitude about a displaced pole.
bool is_rotated(const ArrayFile& file, const ArrayFile::Dimension& dimension);

/// The last part of an array's path, and what comes before that.
inline std::string base_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }
inline std::string group_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// Whether the other array lies in the group of the first, or above it.
inline bool is_in_reach(const std::string& array, const std::string& other) {
  return array.rfind(group_of(other), 0) == 0;
}

/// The paths of the arrays that an attribute lists, from the root or from the array's group.
std::set<std::string> listed_in(const ArrayFile& file, const std::string& array,
                                const char* attribute);

}  // namespace kinemesh
