#include "io/result/xdmf.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <stdexcept>
#include <string_view>

#include "io/result/layout.hpp"
#include "io/xml.hpp"

namespace kinemesh {
namespace {

using xml::add;
using xml::Node;

// Round the entries of the times, so that one can be added without reading the others.
constexpr std::string_view opening = R"(<?xml version="1.0"?>
<Xdmf Version="2.0">
  <Domain>
    <Grid Name="result" GridType="Collection" CollectionType="Temporal">
)";
constexpr std::string_view closing = "    </Grid>\n  </Domain>\n</Xdmf>\n";
constexpr unsigned depth_of_entries = 3;

/// One saved time of a result.
struct Frame {
  const std::string& file;
  const ResultContents& contents;
  std::size_t index;

  /// Always a 3D grid, since VTK would put a 2D grid's i and j on its j and k.
  std::string shape() const {
    return fmt::format("{} {} {}", contents.nodes.nz(), contents.nodes.ny(), contents.nodes.nx());
  }
  /// As a dataset holds it.
  std::string stored() const { return fmt::format("{}", fmt::join(contents.frame_shape(), " ")); }
};

void add_values(Node parent, const Frame& frame, const std::string& dataset) {
  const int axes = frame.contents.nodes.dimensions();
  const Node slab =
      add(parent, "DataItem", {{"ItemType", "HyperSlab"}, {"Dimensions", frame.shape()}});
  const std::string start_stride_count =
      fmt::format("{} {}  1 {}  1 {}", frame.index, fmt::join(std::vector(axes, 0), " "),
                  fmt::join(std::vector(axes, 1), " "), frame.stored());
  add(slab, "DataItem",
      {{"Format", "XML"}, {"NumberType", "Int"}, {"Dimensions", fmt::format("3 {}", axes + 1)}})
      .text() = start_stride_count.c_str();
  const std::string whole = fmt::format("{} {}", frame.contents.times.size(), frame.stored());
  const Node source =
      add(slab, "DataItem",
          {{"Format", "HDF"}, {"NumberType", "Float"}, {"Precision", "8"}, {"Dimensions", whole}});
  xml::set_text(source, fmt::format("{}:{}", frame.file, dataset));
}

/// XDMF has no geometry of one coordinate, so a line lies at y = 0 x.
void add_zeros(Node geometry, const Frame& frame) {
  add_values(add(geometry, "DataItem",
                 {{"ItemType", "Function"}, {"Function", "0 * $0"}, {"Dimensions", frame.shape()}}),
             frame, result_layout::coordinates[0]);
}

void add_grid(Node collection, const Frame& frame) {
  const Node grid = add(collection, "Grid", {{"Name", "mesh"}, {"GridType", "Uniform"}});
  add(grid, "Time", {{"Value", fmt::to_string(frame.contents.times[frame.index])}});
  add(grid, "Topology", {{"TopologyType", "3DSMesh"}, {"Dimensions", frame.shape()}});
  const int axes = frame.contents.nodes.dimensions();
  const Node geometry = add(grid, "Geometry", {{"GeometryType", axes == 3 ? "X_Y_Z" : "X_Y"}});
  for (int axis = 0; axis < axes; ++axis)
    add_values(geometry, frame, result_layout::coordinates[axis]);
  if (axes == 1) add_zeros(geometry, frame);
  for (const std::string& name : frame.contents.fields) {
    const Node attribute =
        add(grid, "Attribute", {{"Name", name}, {"AttributeType", "Scalar"}, {"Center", "Node"}});
    add_values(attribute, frame, result_layout::field(name));
  }
}

}  // namespace

void draft_xdmf(const PendingFile& xdmf, const std::filesystem::path& result,
                const ResultContents& contents, std::size_t described) {
  std::string file = result.filename().string();
  if (file.front() == ' ') file.insert(0, "./");  // readers trim the text
  // What precedes a colon would be taken for the kind of storage, so then that is spelt out.
  if (file.find(':') != std::string::npos) file.insert(0, "FILE:");
  std::ofstream text;
  if (described > 0) {
    text.open(xdmf.partial(), std::ios::binary | std::ios::in);
    text.seekp(-static_cast<std::streamoff>(closing.size()), std::ios::end);
  } else {
    text.open(xdmf.partial(), std::ios::binary);
    text << opening;
  }
  for (std::size_t index = described; text && index < contents.times.size(); ++index) {
    pugi::xml_document entry;
    add_grid(entry, {file, contents, index});
    entry.print(text, "  ", pugi::format_default, pugi::encoding_utf8, depth_of_entries);
  }
  text << closing;
  text.close();
  if (!text) throw std::runtime_error(cannot_write(xdmf.destination()));
}

}  // namespace kinemesh
