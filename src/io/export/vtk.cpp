// VTK's XML structured grid, and ParaView's collection of one for each time.
#include <fmt/format.h>

#include <cstdint>
#include <string>

#include "io/data/vtk/base64.hpp"
#include "io/export/formats.hpp"
#include "io/printable.hpp"
#include "io/xml.hpp"

namespace kinemesh::exporters {
namespace {

using xml::add;
using xml::Node;

Node add_root(pugi::xml_document& document, const char* type) {
  return add(document, "VTKFile",
             {{"type", type},
              {"version", "1.0"},
              {"byte_order", "LittleEndian"},
              {"header_type", "UInt64"}});
}

/// The values go to the end of the file, in base64: that keeps every bit and is well-formed XML.
/// VTK would look for inline values after the first '>', which may be one in the array's name.
class Appendix {
 public:
  void add_array(Node parent, const std::string& name, const std::vector<double>& values,
                 int components = 1) {
    add(parent, "DataArray",
        {{"type", "Float64"},
         {"Name", name},
         {"NumberOfComponents", fmt::to_string(components)},
         {"NumberOfTuples", fmt::to_string(values.size() / components)},
         {"format", "appended"},
         {"offset", fmt::to_string(data_.size())}});
    const std::vector<std::uint64_t> size{bytes_of(values).size()};
    data_ += vtk::to_base64(std::string(bytes_of(size)).append(bytes_of(values)));
  }

  void add_to(Node root) const {
    add(root, "AppendedData", {{"encoding", "base64"}}).text() = ("_" + data_).c_str();
  }

 private:
  std::string data_;
};

std::string structured_grid(const Snapshot& snapshot) {
  const Extent nodes = snapshot.nodes;
  const std::string extent =
      fmt::format("0 {} 0 {} 0 {}", nodes.nx() - 1, nodes.ny() - 1, nodes.nz() - 1);
  pugi::xml_document document;
  const Node root = add_root(document, "StructuredGrid");
  const Node grid = add(root, "StructuredGrid", {{"WholeExtent", extent}});
  Appendix appendix;
  appendix.add_array(add(grid, "FieldData"), "TimeValue", {snapshot.time});
  const Node piece = add(grid, "Piece", {{"Extent", extent}});
  if (!snapshot.fields.empty()) {
    const Node data = add(piece, "PointData", {{"Scalars", snapshot.fields.front().first}});
    for (const auto& [name, values] : snapshot.fields) appendix.add_array(data, name, values);
  }
  std::vector<double> points(3 * nodes.count());
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const std::vector<double>& values = snapshot.coordinate(axis);
    for (std::size_t node = 0; node < values.size(); ++node) points[3 * node + axis] = values[node];
  }
  appendix.add_array(add(piece, "Points"), "Points", points, 3);
  appendix.add_to(root);
  return xml::to_text(document);
}

}  // namespace

void vts(const Export& job) { job.deliver(job.file, structured_grid(job.snapshot())); }

void pvd(const Export& job) {
  const std::vector<double>& times = job.result.contents().times;
  // The collection can name only those files whose names XML can hold.
  const std::string stem = printable(job.file.stem().string());
  pugi::xml_document document;
  const Node collection = add(add_root(document, "Collection"), "Collection");
  for (std::size_t index = 0; index < times.size(); ++index) {
    if (job.index.value_or(index) != index) continue;
    const std::string name = fmt::format("{}_{:04}.vts", stem, index);
    job.deliver(job.file.parent_path() / name, structured_grid(job.result.snapshot(index)));
    add(collection, "DataSet", {{"timestep", fmt::to_string(times[index])}, {"file", name}});
  }
  job.deliver(job.file, xml::to_text(document));
}

}  // namespace kinemesh::exporters
