#include "io/data/vtk/vtk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "io/data/arrays/cells.hpp"
#include "io/data/arrays/choice.hpp"
#include "io/data/text/letters.hpp"
#include "io/data/vtk/dataset.hpp"
#include "io/planar.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh::vtk {
namespace {

constexpr std::string_view ghost_array = "vtkGhostType";
constexpr std::string_view iblank_array = "IBlank";  ///< from VTK's reader of Plot3D
constexpr std::uint64_t most_components = 1000;
constexpr double hidden_cell = 32;  ///< a bit of the ghost array
constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// In lower case, without the zeros that UTF-16 puts between letters.
std::string letters_of(std::string_view bytes) {
  std::string letters = text::lower_case(bytes);
  letters.erase(std::remove(letters.begin(), letters.end(), '\0'), letters.end());
  return letters;
}

bool is_legacy(std::string_view bytes) {
  return letters_of(bytes.substr(0, 64)).find("vtk datafile") != std::string::npos;
}

Dataset parse(Buffer& file) {
  return is_legacy(file.at(0, 64)) ? parse_legacy(file) : parse_xml(file);
}

std::vector<double> coordinates_of(const Dataset& dataset) {
  const std::size_t nodes = dataset.extent.count();
  if (dataset.points) return dataset.points->values(nodes);
  std::vector<double> coordinates;
  coordinates.reserve(3 * nodes);
  std::size_t stride = 1;
  for (int axis = 0; axis < 3; stride *= dataset.extent[axis++]) {
    for (std::size_t node = 0; node < nodes; ++node)
      coordinates.push_back(dataset.axes[axis][node / stride % dataset.extent[axis]]);
  }
  return coordinates;
}

std::vector<bool> blanked_in(const Dataset& dataset) {
  std::vector<bool> blanked;
  const auto mark = [&](const DataArray& array, bool (*is_blanked)(double)) {
    const std::vector<double> flags = array.values(dataset.extent.count());
    for (std::size_t node = 0; node < flags.size(); ++node) {
      if (!is_blanked(flags[node])) continue;
      blanked.resize(flags.size());
      blanked[node] = true;
    }
  };
  const auto is_zero = [](double flag) { return flag == 0; };
  const auto has_hidden_bit = [](double flags) { return std::fmod(flags, 4) >= 2; };
  if (dataset.visibility) mark(*dataset.visibility, is_zero);
  for (const DataArray& array : dataset.point_data) {
    if (array.components == 1 && array.name == ghost_array) mark(array, has_hidden_bit);
    if (array.components == 1 && array.name == iblank_array) mark(array, is_zero);
  }
  return blanked;
}

/// An axis with a single node counts as one cell thick.
Extent cells_of(Extent nodes) {
  return {std::max(nodes.nx() - 1, 1), std::max(nodes.ny() - 1, 1), std::max(nodes.nz() - 1, 1)};
}

/// One component of an array.
struct Component {
  const DataArray* array;
  std::size_t number;
  bool on_cells;
};

/// Point data come first; cell data are chosen by name, or if there is nothing else.
Component chosen_component(const Dataset& dataset, const std::string& name) {
  std::vector<ArrayEntry> choices;
  std::vector<Component> components;
  for (const bool on_cells : {false, true}) {
    const bool is_second_choice = !choices.empty();
    const Extent extent = on_cells ? cells_of(dataset.extent) : dataset.extent;
    for (const DataArray& array : on_cells ? dataset.cell_data : dataset.point_data) {
      if (array.components > most_components || array.name == ghost_array ||
          array.name == iblank_array)
        continue;
      if (array.components > 1 && array.name == name) {
        throw InputError(
            fmt::format("'{0}' has {1} components; choose one with 'dataset', from "
                        "\"{0}:0\" to \"{0}:{2}\"",
                        name, array.components, array.components - 1));
      }
      for (std::size_t n = 0; n < array.components; ++n) {
        if (array.components == 1 && array.name == name) return {&array, 0, on_cells};
        choices.push_back({array.components > 1 ? fmt::format("{}:{}", array.name, n) : array.name,
                           {extent.count()},
                           is_second_choice});
        components.push_back({&array, n, on_cells});
      }
    }
  }
  return components[&choose_array(choices, name, 1) - choices.data()];
}

std::vector<double> nodal_values(const Dataset& dataset, const Component& component) {
  std::vector<double> values = component.array->values(dataset.extent.count(), component.number);
  const std::vector<bool> blanked = blanked_in(dataset);
  for (std::size_t node = 0; node < blanked.size(); ++node) {
    if (blanked[node]) values[node] = missing;
  }
  return values;
}

/// Each node has the value of the cell that begins there, or else ends there. Cells thus come down
/// to a plane or a line as nodes do.
std::vector<double> cell_values_at_nodes(const Dataset& dataset, const Component& component) {
  const Extent nodes = dataset.extent;
  const Extent cells = cells_of(nodes);
  Samples samples{cells, component.array->values(cells.count(), component.number)};
  for (const DataArray& array : dataset.cell_data) {
    if (array.components != 1 || array.name != ghost_array) continue;
    const std::vector<double> flags = array.values(cells.count());
    for (std::size_t cell = 0; cell < flags.size(); ++cell) {
      if (std::fmod(flags[cell], 2 * hidden_cell) >= hidden_cell) samples.values[cell] = missing;
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<int> indices(nodes[axis]);
    for (int n = 0; n < nodes[axis]; ++n) indices[n] = std::min(n, cells[axis] - 1);
    take_along(axis, indices, samples);
  }
  return std::move(samples.values);
}

/// The thinnest axes go, until `dimensions` remain.
Samples on_axes(Samples stored, const Dataset& dataset, int dimensions) {
  std::vector<int> kept{0, 1, 2};
  const auto thinner = [&](int a, int b) { return stored.extent[a] < stored.extent[b]; };
  std::optional<int> dropped;
  while (static_cast<int>(kept.size()) > dimensions) {
    dropped = *std::min_element(kept.rbegin(), kept.rend(), thinner);
    kept.erase(std::find(kept.begin(), kept.end(), *dropped));
  }
  Samples samples = reduced(std::move(stored), dimensions, dropped);
  for (int axis = 0; axis < dimensions; ++axis) samples.axes[axis] = dataset.axes[kept[axis]];
  return samples;
}

Samples on_points(Samples stored, const Dataset& dataset, int dimensions) {
  GridNodes grid{dataset.extent, coordinates_of(dataset), {}};
  require_finite(grid);
  std::optional<int> across;
  if (dimensions == 2) {
    const std::optional<Normal> normal = normal_of(grid);
    if (!normal) throw InputError("its grid is not planar, but a 2D field is needed");
    across = normal->index_axis;
    grid = flattened(grid, *normal);
  }
  Samples samples = reduced(std::move(stored), dimensions, across);
  grid.coordinates.resize(dimensions * samples.extent.count());
  (dimensions == 1 ? samples.axes[0] : samples.points) = std::move(grid.coordinates);
  return samples;
}

}  // namespace

bool recognises(const FileHead& head) {
  return is_legacy(head.bytes) || letters_of(head.bytes).find("<vtkfile") != std::string::npos;
}

GridNodes read_grid(std::istream& input, const Selection& /*selection*/) {
  Buffer file(input);
  const Dataset dataset = parse(file);
  return {dataset.extent, coordinates_of(dataset), blanked_in(dataset)};
}

Samples read_samples(std::istream& input, const Selection& selection, int dimensions) {
  Buffer file(input);
  const Dataset dataset = parse(file);
  const Component component = chosen_component(dataset, selection.dataset);
  Samples stored{dataset.extent,
                 (component.on_cells ? cell_values_at_nodes : nodal_values)(dataset, component)};
  Samples samples = (dataset.points ? on_points : on_axes)(std::move(stored), dataset, dimensions);
  if (component.on_cells) centre_in_cells(samples);
  return samples;
}

}  // namespace kinemesh::vtk
