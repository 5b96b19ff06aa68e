// Arrays that attributes and names describe, by the conventions of NetCDF and CF. HDF5 files and
// NumPy's archives are read by them too.
#pragma once

#include <memory>

#include "base/notes.hpp"
#include "io/data/arrays/array_file.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

/// Unpacked, and with its axes in the order x, y, z as far as its dimensions tell.
FileField read_described(const std::shared_ptr<const ArrayFile>& file, const Selection& selection,
                         int dimensions, Notes& notes);

}  // namespace kinemesh
