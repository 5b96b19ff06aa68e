// A field or the mesh of one of kinemesh's own results, at the last saved time or a
// selected one.
#include <fmt/format.h>

#include "io/data/arrays/choice.hpp"
#include "io/data/arrays/select.hpp"
#include "io/data/formats.hpp"
#include "io/result/layout.hpp"
#include "io/result/reader.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

namespace layout = result_layout;

/// `dataset` is a field's name, or its path in the file.
std::string choose_field(const ResultContents& contents, std::string dataset) {
  if (contents.fields.empty()) throw InputError("this result holds a mesh, but no field");
  const hdf5::Shape shape = contents.frame_shape();
  std::vector<ArrayEntry> fields;
  for (const std::string& name : contents.fields) {
    if (dataset == layout::field(name) || "/" + dataset == layout::field(name)) dataset = name;
    fields.push_back({name, {shape.begin(), shape.end()}});
  }
  return choose_array(fields, dataset, contents.nodes.dimensions()).name;
}

std::size_t chosen_time(const ResultContents& contents, const std::vector<Choice>& choices) {
  for (const Choice& choice : choices) {
    if (choice.coordinate == "time") continue;
    throw InputError(
        fmt::format("in a result, 'select' takes only time, not {}", choice.coordinate));
  }
  return choices.empty() ? contents.times.size() - 1 : index_of(choices[0], contents.times);
}

std::vector<double> mesh_at(const ResultReader& result, std::size_t time) {
  const Extent nodes = result.contents().nodes;
  require_memory((nodes.dimensions() + 1.0) * sizeof(double) * nodes.nx() * nodes.ny() * nodes.nz(),
                 "its mesh and field");
  std::vector<double> mesh;
  mesh.reserve(nodes.dimensions() * nodes.count());
  for (int axis = 0; axis < nodes.dimensions(); ++axis) {
    const std::vector<double> coordinate = result.frame(layout::coordinates[axis], time);
    mesh.insert(mesh.end(), coordinate.begin(), coordinate.end());
  }
  return mesh;
}

}  // namespace

bool is_result(const FileHead& head) {
  if (!is_hdf5(head)) return false;
  const hdf5::File file(head.file, hdf5::File::Mode::read);
  return file.has_attribute(layout::version_attribute) &&
         file.has_attribute(layout::case_attribute);
}

FileField read_result_field(const Selection& selection, int dimensions, Notes& notes) {
  const ResultReader result(selection.file);
  const ResultContents& contents = result.contents();
  if (contents.nodes.dimensions() != dimensions) {
    throw InputError(fmt::format("it is a result in {}D, but the domain is {}D",
                                 contents.nodes.dimensions(), dimensions));
  }
  const std::string field = choose_field(contents, selection.dataset);
  const std::size_t time = chosen_time(contents, selection.select);
  Samples samples{contents.nodes, {}};
  (dimensions == 1 ? samples.axes[0] : samples.points) = mesh_at(result, time);
  samples.values = result.frame(layout::field(field), time);
  if (!result.succeeded()) {
    notes.push_back(
        fmt::format("its run did not finish, but has the status '{}'", result.status()));
  }
  return {std::move(samples)};
}

GridNodes read_result_grid(const Selection& selection) {
  const ResultReader result(selection.file);
  if (result.contents().is_line()) throw InputError("it is a result in 1D, which has no grid");
  return {result.contents().nodes, mesh_at(result, chosen_time(result.contents(), {})), {}};
}

}  // namespace kinemesh
