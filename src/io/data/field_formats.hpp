// The formats of fields that have no folder of their own; each is in the file of its name.
// formats.hpp says what a reader must do.
#pragma once

#include "base/notes.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/file_head.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

bool is_result(const FileHead& head);
FileField read_result_field(const Selection& selection, int dimensions, Notes& notes);
GridNodes read_result_grid(const Selection& selection);

bool is_netcdf(const FileHead& head);
FileField read_netcdf_field(const Selection& selection, int dimensions, Notes& notes);

bool is_hdf5(const FileHead& head);
FileField read_hdf5_field(const Selection& selection, int dimensions, Notes& notes);

bool is_table(const FileHead& head);
FileField read_table_field(const Selection& selection, int dimensions, Notes& notes);

}  // namespace kinemesh
