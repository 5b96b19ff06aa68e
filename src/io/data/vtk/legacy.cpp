// The legacy format, up to version 5.1: keywords in any case, each followed by its numbers as text
// or in big-endian binary.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/table.hpp"
#include "io/data/text/letters.hpp"
#include "io/data/text/scanner.hpp"
#include "io/data/vtk/dataset.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

using text::lower_case;

/// As NumPy names them. A long is that of Linux and macOS.
constexpr Named<const char*> number_types[] = {
    {"char", "i1"},          {"signed_char", "i1"},    {"unsigned_char", "u1"},
    {"short", "i2"},         {"unsigned_short", "u2"}, {"int", "i4"},
    {"unsigned_int", "u4"},  {"vtkidtype", "i4"},      {"long", "i8"},
    {"unsigned_long", "u8"}, {"vtktypeint64", "i8"},   {"vtktypeuint64", "u8"},
    {"float", "f4"},         {"double", "f8"}};

/// Attributes that are followed by a name and a type, with their components.
constexpr Named<int> plain_attributes[] = {{"vectors", 3},  {"normals", 3},    {"tensors", 9},
                                           {"tensors6", 6}, {"global_ids", 1}, {"pedigree_ids", 1}};

/// Blanks and the like are written as %20.
std::string unescaped(std::string_view word) {
  std::string name;
  for (std::size_t n = 0; n < word.size(); ++n) {
    const char* digits = word.data() + n + 1;
    unsigned char code = word[n];
    if (unsigned char escaped = 0;
        code == '%' && n + 2 < word.size() &&
        std::from_chars(digits, digits + 2, escaped, 16).ptr == digits + 2) {
      code = escaped;
      n += 2;
    }
    name += static_cast<char>(code);
  }
  return name;
}

/// Reads the lines of the version, the title and the encoding; gives the last.
std::string read_preamble(Cursor& cursor) {
  while (cursor.line().empty() && !cursor.at_end()) continue;
  cursor.line();
  return lower_case(cursor.word());
}

class LegacyParser {
 public:
  explicit LegacyParser(Buffer& file) : cursor_(file) {}

  Dataset parse() {
    const std::string encoding = read_preamble(cursor_);
    binary_ = encoding == "binary";
    if (!binary_ && encoding != "ascii") cursor_.fail("ASCII or BINARY should follow the title");
    if (keyword() != "dataset") cursor_.fail("DATASET should follow");
    const std::string kind = keyword();
    if (kind != "structured_grid" && kind != "rectilinear_grid" && kind != "structured_points") {
      cursor_.fail(
          fmt::format("its dataset is {}, but a STRUCTURED_GRID, a RECTILINEAR_GRID or "
                      "STRUCTURED_POINTS are needed",
                      text::excerpt(kind)));
    }
    for (std::string word = keyword(); !word.empty(); word = keyword()) {
      if (!read_geometry(word) && !read_data(word)) {
        cursor_.fail(fmt::format("a keyword should follow, not {}", text::excerpt(word)));
      }
    }
    if (!box_) throw InputError("it has no DIMENSIONS");
    dataset_.extent = extent_of(*box_);
    if (kind == "structured_points") dataset_.axes = even_axes(*box_, origin_, spacing_);
    if (kind == "structured_grid" && !dataset_.points) throw InputError("it has no POINTS");
    for (int axis = 0; kind == "rectilinear_grid" && axis < 3; ++axis) {
      if (!axes_[axis]) throw InputError(fmt::format("it has no {}_COORDINATES", "XYZ"[axis]));
      dataset_.axes[axis] = axes_[axis]->values(dataset_.extent[axis]);
    }
    return std::move(dataset_);
  }

 private:
  enum class Section { geometry, point_data, cell_data };

  std::string keyword() { return lower_case(cursor_.word()); }

  bool skip_keyword(std::string_view expected) {
    Cursor ahead = cursor_;
    if (lower_case(ahead.word()) != expected) return false;
    cursor_ = ahead;
    return true;
  }

  bool read_geometry(const std::string& word) {
    if (word == "dimensions") {
      const auto [nx, ny, nz] = read_numbers<3>(cursor_);
      box_ = {0, nx - 1, 0, ny - 1, 0, nz - 1};
    } else if (word == "extent") {
      box_ = read_numbers<6>(cursor_);
    } else if (word == "origin") {
      origin_ = read_numbers<3>(cursor_);
    } else if (word == "spacing" || word == "aspect_ratio") {
      spacing_ = read_numbers<3>(cursor_);
    } else if (word == "points") {
      dataset_.points = counted_array("POINTS", 3);
    } else if (word == "blanking") {
      dataset_.visibility = counted_array("BLANKING", 1);
    } else if (word == "x_coordinates" || word == "y_coordinates" || word == "z_coordinates") {
      axes_[word[0] - 'x'] = counted_array(word, 1);
    } else {
      return false;
    }
    return true;
  }

  bool read_data(const std::string& word) {
    if (word == "point_data" || word == "cell_data") {
      section_ = word == "point_data" ? Section::point_data : Section::cell_data;
      tuples_ = cursor_.count();
    } else if (word == "field") {
      read_field();
    } else if (word == "scalars") {
      read_scalars();
    } else if (word == "lookup_table" || word == "color_scalars") {
      skip_colours(word == "lookup_table" ? 4 : tuples_);
    } else if (word == "texture_coordinates") {
      const std::string name = unescaped(cursor_.word());
      const std::uint64_t components = cursor_.count();
      keep(array(name, tuples_, components, keyword()));
    } else {
      return read_plain_attribute(word);
    }
    return true;
  }

  bool read_plain_attribute(const std::string& word) {
    for (const auto& [attribute, components] : plain_attributes) {
      if (attribute != word) continue;
      const std::string name = unescaped(cursor_.word());
      keep(array(name, tuples_, components, keyword()));
      return true;
    }
    return false;
  }

  void read_scalars() {
    const std::string name = unescaped(cursor_.word());
    const std::string type = keyword();
    const std::uint64_t components = Cursor(cursor_).line().empty() ? 1 : cursor_.count();
    if (skip_keyword("lookup_table")) cursor_.word();
    keep(array(name, tuples_, components, type));
  }

  void read_field() {
    cursor_.word();
    for (std::uint64_t left = cursor_.count(); left > 0; --left) {
      const std::string name = unescaped(cursor_.word());
      if (name == "NULL_ARRAY") continue;
      const std::uint64_t components = cursor_.count();
      const std::uint64_t tuples = cursor_.count();
      keep(array(name, tuples, components, keyword()));
    }
  }

  /// They are bytes in binary, but fractions in text, and so have no one value.
  void skip_colours(std::uint64_t other_count) {
    cursor_.word();
    array("", cursor_.count(), other_count, "unsigned_char");
  }

  void keep(std::optional<DataArray> numbers) {
    if (!numbers) return;
    if (section_ == Section::geometry) return;
    (section_ == Section::cell_data ? dataset_.cell_data : dataset_.point_data)
        .push_back(std::move(*numbers));
  }

  std::optional<DataArray> counted_array(const std::string& name, int components) {
    const std::uint64_t tuples = cursor_.count();
    return array(name, tuples, components, keyword());
  }

  /// Moves past an array's values; nothing comes of strings and bits.
  std::optional<DataArray> array(const std::string& name, std::uint64_t tuples,
                                 std::uint64_t components, const std::string& type) {
    const double count = 1.0 * tuples * components;
    const bool is_string = type == "string" || type == "utf8_string";
    if (binary_ || is_string) cursor_.line();
    if (count > 8.0 * cursor_.bytes_left()) {
      cursor_.fail(fmt::format("it is cut short: {:.0f} values should follow", count));
    }
    std::optional<DataArray> result;
    if (is_string) {
      skip_strings(static_cast<std::size_t>(count));
    } else if (type == "bit" && binary_) {
      cursor_.skip(std::ceil(count / 8));
    } else {
      const char* code = type == "bit" ? "u1" : look_up(number_types, type, "type of array");
      result = DataArray{name, components, skip_numbers(static_cast<std::size_t>(count), code)};
    }
    if (skip_keyword("metadata")) skip_metadata(components);
    return result;
  }

  decltype(DataArray::decode) skip_numbers(std::size_t count, const char* type) {
    const Cursor start = cursor_;
    const npy::ElementType element(std::string(">") + type);
    if (binary_) cursor_.skip(1.0 * count * element.size());
    for (std::size_t n = 0; !binary_ && n < count; ++n) cursor_.number();
    return [=, binary = binary_](std::size_t needed, const Sink& sink) {
      if (needed != count) {
        start.fail(fmt::format("it has {} values, but the DIMENSIONS need {}", count, needed));
      }
      Cursor values = start;
      if (!binary) return decode_text(values, count, sink);
      constexpr std::size_t piece = 4096;
      for (std::size_t done = 0; done < count; done += piece)
        decode_binary(values.bytes(std::min(piece, count - done) * element.size()), element, sink);
    };
  }

  /// In binary, the first two bits of a string's length tell how many bytes that length has.
  void skip_strings(std::size_t count) {
    for (std::size_t n = 0; n < count; ++n) {
      if (!binary_) {
        cursor_.line();
        continue;
      }
      const unsigned char first = cursor_.bytes(1).front();
      double length = first & 63;
      for (const unsigned char byte : cursor_.bytes((8 >> (first >> 6)) - 1)) {
        length = 256 * length + byte;
      }
      cursor_.skip(length);
    }
  }

  /// It ends at an empty line, but a component's name may be one too.
  void skip_metadata(std::uint64_t components) {
    cursor_.line();
    for (std::string line; !(line = cursor_.line()).empty();) {
      if (lower_case(line) != "component_names") continue;
      for (std::uint64_t n = 0; n < components && !cursor_.at_end(); ++n) cursor_.line();
    }
  }

  Cursor cursor_;
  bool binary_ = false;
  Section section_ = Section::geometry;
  std::uint64_t tuples_ = 0;  ///< of the section's attributes
  std::optional<IndexBox> box_;
  std::array<double, 3> origin_{0, 0, 0};
  std::array<double, 3> spacing_{1, 1, 1};
  std::array<std::optional<DataArray>, 3> axes_;
  Dataset dataset_;
};

}  // namespace

Dataset parse_legacy(Buffer& file) {
  Cursor cursor(file);
  const bool has_plain_lines =
      file.at(0, 1024).substr(0, 1024).find('\n') != std::string_view::npos;
  if (!has_plain_lines || read_preamble(cursor) != "binary") file.take_as_text();
  return LegacyParser(file).parse();
}

}  // namespace kinemesh::vtk
