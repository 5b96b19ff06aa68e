#include "io/data/formats.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "io/data/numpy/numpy.hpp"
#include "io/data/plot3d/plot3d.hpp"
#include "io/data/raster/raster.hpp"
#include "io/data/vtk/vtk.hpp"
#include "io/planar.hpp"

namespace kinemesh {

// Of the formats that have no folder; each is in the file of its name.
Recogniser is_result, is_netcdf, is_table;
FieldReader read_result_field, read_netcdf_field, read_hdf5_field, read_table_field;
GridReader read_result_grid;

namespace {

template <auto Parse>
FileField parsed_field(const Selection& selection, int dimensions, Notes& /*notes*/) {
  std::ifstream input = open_input(selection.file);
  return {Parse(input, selection, dimensions)};
}

FileField read_raster_field(const Selection& selection, int dimensions, Notes& notes) {
  std::ifstream input = open_input(selection.file);
  return {raster::read_samples(input, selection, dimensions, notes)};
}

template <auto Parse>
GridNodes parsed_grid(const Selection& selection) {
  std::ifstream input = open_input(selection.file);
  return simplest_form(Parse(input, selection));
}

template <auto ReadArray>
GridNodes arrays_x_and_y(const Selection& selection) {
  Notes unused;
  Samples x = ReadArray({selection.file, "x"}, 2, unused).samples;
  const Samples y = ReadArray({selection.file, "y"}, 2, unused).samples;
  if (x.extent != y.extent) throw InputError("its arrays x and y differ in shape");
  x.values.insert(x.values.end(), y.values.begin(), y.values.end());
  return {x.extent, std::move(x.values), {}};
}

/// The first that recognises a file reads it.
constexpr Format formats[] = {
    {"NumPy", is_numpy, read_numpy, arrays_x_and_y<read_numpy>, Parts::slices},
    {"kinemesh result", is_result, read_result_field, read_result_grid, Parts::slices},
    {"NetCDF", is_netcdf, read_netcdf_field, arrays_x_and_y<read_netcdf_field>, Parts::slices},
    {"HDF5", is_hdf5, read_hdf5_field, arrays_x_and_y<read_hdf5_field>, Parts::slices},
    {"VTK", vtk::recognises, parsed_field<vtk::read_samples>, parsed_grid<vtk::read_grid>},
    {"Plot3D", plot3d::may_be_grid, nullptr, parsed_grid<plot3d::read_grid>, Parts::blocks},
    {"Plot3D", plot3d::is_function_file, parsed_field<plot3d::read_samples>, nullptr,
     Parts::blocks},
    {"Esri or GeoClaw raster", raster::recognises, read_raster_field, nullptr},
    {"text table", is_table, read_table_field, nullptr},
};

}  // namespace

const Format& format_of(const Selection& selection, Wanted wanted) {
  const FileHead head(selection.file);
  if (head.bytes.empty()) throw InputError("it is empty");
  refuse_foreign(head);
  std::vector<const char*> names;
  for (const Format& format : formats) {
    if (wanted == Wanted::grid ? !format.read_grid : !format.read_field) continue;
    names.push_back(format.name);
    if (!format.recognises(head)) continue;
    if (selection.block && format.parts != Parts::blocks)
      throw InputError(
          fmt::format("its format, {}, has no blocks; leave out 'block'", format.name));
    if (!selection.select.empty() && format.parts != Parts::slices)
      throw InputError(
          fmt::format("its format, {}, has no slices; leave out 'select'", format.name));
    return format;
  }
  throw InputError(fmt::format("its format is none of: {}", fmt::join(names, ", ")));
}

std::string about_file(const Selection& selection, const std::string& text) {
  const std::string name = selection.file.string() + ": ";
  return text.rfind(name, 0) == 0 ? text : name + text;  // the reader of results names it itself
}

}  // namespace kinemesh
