// The layout of GMT 3, which GEBCO and ETOPO also came in: z is one vector that begins in the
// north-west, and x_range, y_range, spacing and dimension say where it lies.
#pragma once

#include <string>
#include <vector>

#include "base/notes.hpp"
#include "io/data/arrays/array_file.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

bool is_flat_map(const std::vector<ArrayEntry>& arrays, const std::string& dataset);

FileField read_flat_map(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                        const Selection& selection, int dimensions, Notes& notes);

}  // namespace kinemesh
