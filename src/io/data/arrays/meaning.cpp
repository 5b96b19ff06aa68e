#include "io/data/arrays/meaning.hpp"

#include <filesystem>
#include <sstream>

#include "io/data/arrays/axis_names.hpp"
#include "io/data/text/letters.hpp"

namespace kinemesh {
namespace {

constexpr std::string_view lengths[] = {"m",      "km",         "cm",        "mm",    "ft",
                                        "meter",  "meters",     "metre",     "feet",  "kilometer",
                                        "metres", "kilometers", "kilometre", "miles", "kilometres"};

constexpr std::string_view rotated_names[] = {"grid_longitude", "grid_latitude", "rlon", "rlat"};

Meaning meaning_of_name(const std::string& name) {
  return {array_axis_named(name), names_degrees(name) ? Abscissa::longitude : Abscissa::unknown};
}

/// CF allows degrees_east, degree_E, degreesE and the like.
std::optional<int> axis_of_degrees(const std::string& units) {
  if (units.rfind("degree", 0) != 0) return std::nullopt;
  const std::size_t start = units.find_first_not_of("s_ ", 6);
  const std::string direction = start == std::string::npos ? "" : units.substr(start);
  if (direction == "e" || direction == "east") return 0;
  if (direction == "n" || direction == "north") return 1;
  return std::nullopt;
}

}  // namespace

Meaning meaning_of(const ArrayFile& file, const std::string& array) {
  const std::string units = text::lower_case(file.text(array, "units"));
  Meaning meaning{axis_of_degrees(units), Abscissa::longitude};
  if (!meaning.axis) meaning = meaning_of_name(file.text(array, "standard_name"));
  if (!meaning.axis) meaning = meaning_of_name(base_name(array));
  if (const std::string label = file.text(array, "long_name");
      !meaning.axis && names_degrees(label))
    meaning = meaning_of_name(label);
  if (!meaning.axis) meaning.axis = axis_suggested_by(base_name(array));
  if (const auto axis = axis_named(file.text(array, "axis"))) meaning.axis = axis;
  if (text::is_among(units, lengths)) meaning.abscissa = Abscissa::length;
  return meaning;
}

Meaning meaning_of(const ArrayFile& file, const ArrayFile::Dimension& dimension) {
  const Meaning meaning =
      dimension.coordinates.empty() ? Meaning{} : meaning_of(file, dimension.coordinates);
  return meaning.axis ? meaning : meaning_of_name(dimension.name);
}

bool is_rotated(const ArrayFile& file, const ArrayFile::Dimension& dimension) {
  if (dimension.coordinates.empty()) return false;
  return text::is_among(file.text(dimension.coordinates, "standard_name"), rotated_names) ||
         text::is_among(stem_of(dimension.name), rotated_names);
}

std::set<std::string> listed_in(const ArrayFile& file, const std::string& array,
                                const char* attribute) {
  std::set<std::string> names;
  std::istringstream words(file.text(array, attribute));
  const std::filesystem::path group = "/" + group_of(array);
  for (std::string word; words >> word;)
    names.insert((group / word).lexically_normal().relative_path().generic_string());
  return names;
}

}  // namespace kinemesh
