// The serial XML formats of structured data: .vts, .vtr and .vti.
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <pugixml.hpp>
#include <sstream>
#include <utility>

#include "base/table.hpp"
#include "io/data/text/number.hpp"
#include "io/data/text/scanner.hpp"
#include "io/data/vtk/dataset.hpp"
#include "io/data/vtk/markup.hpp"
#include "io/data/vtk/xml_data.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

using Node = pugi::xml_node;

/// As NumPy names them.
constexpr Named<const char*> number_types[] = {
    {"Int8", "i1"},   {"UInt8", "u1"}, {"Int16", "i2"},  {"UInt16", "u2"},  {"Int32", "i4"},
    {"UInt32", "u4"}, {"Int64", "i8"}, {"UInt64", "u8"}, {"Float32", "f4"}, {"Float64", "f8"}};
constexpr Named<char> byte_orders[] = {{"LittleEndian", '<'}, {"BigEndian", '>'}};
constexpr Named<std::size_t> header_sizes[] = {{"UInt32", 4}, {"UInt64", 8}};

Node child_of(Node parent, const char* name) {
  if (const Node child = parent.child(name)) return child;
  throw InputError(fmt::format("it has no <{}>", name));
}

std::string next_word(std::istream& words) {
  std::string word;
  words >> word;
  return word;
}

template <std::size_t Count>
std::array<double, Count> numbers_in(Node node, const char* attribute, const char* otherwise = "") {
  std::istringstream words(node.attribute(attribute).as_string(otherwise));
  std::array<double, Count> numbers{};
  for (double& number : numbers) {
    const auto parsed = text::parse_number(next_word(words));
    if (!parsed) throw InputError(fmt::format("its {} should be {} numbers", attribute, Count));
    number = *parsed;
  }
  return numbers;
}

std::uint64_t count_in(Node node, const char* attribute, const char* otherwise = "") {
  std::istringstream words(node.attribute(attribute).as_string(otherwise));
  if (const auto count = text::parse_count(next_word(words))) return *count;
  throw InputError(fmt::format("{} is no {}", text::excerpt(words.str()), attribute));
}

class Document {
 public:
  explicit Document(Markup markup) : markup_(std::move(markup)) {
    const auto parsed = xml_.load_buffer(markup_.xml().data(), markup_.xml().size(),
                                         pugi::parse_default, pugi::encoding_utf8);
    if (parsed) return;
    markup_.part_at(parsed.offset)
        .fail(fmt::format("its XML is cut short or damaged ({})", parsed.description()));
  }

  Node root() const { return child_of(xml_, "VTKFile"); }

  void decode(Node array, std::size_t count, const Sink& sink) const {
    const std::string_view format = array.attribute("format").value();
    if (format == "ascii") return decode_ascii(text_of(array), count, sink);
    BinaryFormat binary{
        true,
        look_up(byte_orders, root().attribute("byte_order").as_string("LittleEndian"),
                "byte order"),
        look_up(header_sizes, root().attribute("header_type").as_string("UInt32"), "header type"),
        root().attribute("compressor").value()};
    const char* type = look_up(number_types, array.attribute("type").value(), "type");
    if (format == "binary") return unpack(text_of(array), binary, type, count, sink);
    if (format != "appended") throw InputError("its format should be ascii, binary or appended");
    const Node appended = child_of(root(), "AppendedData");
    binary.base64 = appended.attribute("encoding").value() != std::string_view("raw");
    Cursor data = markup_.appended_data();
    data.skip(std::min(count_in(array, "offset"), data.bytes_left()));
    unpack(data, binary, type, count, sink);
  }

 private:
  Cursor text_of(Node array) const {
    const Node text = array.text().data();
    if (text.type() != pugi::node_pcdata) throw InputError("it has no values");
    return markup_.part_at(text.offset_debug());
  }

  static void decode_ascii(Cursor text, std::size_t count, const Sink& sink) {
    decode_text(text, count, sink);
    if (!text.word().empty())
      text.fail(fmt::format("it has more than the {} values that the extent needs", count));
  }

  Markup markup_;
  pugi::xml_document xml_;
};

/// Those of numbers.
std::vector<DataArray> arrays_in(Node parent, const std::shared_ptr<const Document>& document) {
  std::vector<DataArray> arrays;
  for (const Node array : parent.children("DataArray")) {
    const std::string_view type = array.attribute("type").value();
    if (type == "String" || type == "Bit") continue;
    arrays.push_back(
        {array.attribute("Name").as_string(parent.name()),
         count_in(array, "NumberOfComponents", "1"),
         [=](std::size_t count, const Sink& sink) { document->decode(array, count, sink); }});
  }
  return arrays;
}

std::vector<DataArray> geometry_in(Node parent, const std::shared_ptr<const Document>& document,
                                   std::size_t count, std::uint64_t components) {
  std::vector<DataArray> arrays = arrays_in(parent, document);
  const auto fits = [&](const DataArray& array) { return array.components == components; };
  if (arrays.size() == count && std::all_of(arrays.begin(), arrays.end(), fits)) return arrays;
  throw InputError(fmt::format("its <{}> should be {} DataArray with NumberOfComponents=\"{}\"",
                               parent.name(), count, components));
}

}  // namespace

Dataset parse_xml(Buffer& file) {
  Markup markup(file);
  if (!markup.has_appended_data()) {
    file.take_as_text();
    markup = Markup(file);
  }
  const auto document = std::make_shared<const Document>(std::move(markup));
  const std::string kind = document->root().attribute("type").value();
  if (kind != "StructuredGrid" && kind != "RectilinearGrid" && kind != "ImageData") {
    throw InputError(fmt::format(
        "its type is {}, but a StructuredGrid, a RectilinearGrid or ImageData are needed",
        text::excerpt(kind)));
  }
  const Node grid = child_of(document->root(), kind.c_str());
  const Node piece = child_of(grid, "Piece");
  if (piece.next_sibling("Piece")) throw InputError("it has several pieces; save it as one");
  if (document->root().attribute("TimeValues") || grid.attribute("TimeValues")) {
    throw InputError("it has several times; save each in a file of its own");
  }

  const IndexBox box = numbers_in<6>(piece, "Extent");
  Dataset dataset;
  dataset.extent = extent_of(box);
  if (kind == "StructuredGrid") {
    dataset.points = geometry_in(child_of(piece, "Points"), document, 1, 3).front();
  } else if (kind == "RectilinearGrid") {
    const auto axes = geometry_in(child_of(piece, "Coordinates"), document, 3, 1);
    for (int axis = 0; axis < 3; ++axis)
      dataset.axes[axis] = axes[axis].values(dataset.extent[axis]);
  } else {
    constexpr std::array<double, 9> unturned{1, 0, 0, 0, 1, 0, 0, 0, 1};
    if (grid.attribute("Direction") && numbers_in<9>(grid, "Direction") != unturned) {
      throw InputError("its image is turned by a Direction; save it as a structured grid");
    }
    dataset.axes = even_axes(box, numbers_in<3>(grid, "Origin", "0 0 0"),
                             numbers_in<3>(grid, "Spacing", "1 1 1"));
  }
  dataset.point_data = arrays_in(piece.child("PointData"), document);
  dataset.cell_data = arrays_in(piece.child("CellData"), document);
  return dataset;
}

}  // namespace kinemesh::vtk
