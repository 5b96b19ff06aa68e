// Esri's ASCII raster, and GeoClaw's topography of the types 2 and 3. They look like a matrix under
// a title, but their first row is the highest. Faults are InputErrors that name the cause.
#pragma once

#include <istream>

#include "base/notes.hpp"
#include "grid/samples.hpp"
#include "io/data/file_head.hpp"
#include "io/data/selection.hpp"

namespace kinemesh::raster {

bool recognises(const FileHead& head);

/// Whether it is a displacement of GeoClaw's sea floor, which has a map for each time.
bool is_moving_topography(const FileHead& head);

/// GeoClaw's type, as the 3 of "a.tt3" or the -2 of "a.topotype-2"; 0 if the name tells none.
int type_in_name(const std::filesystem::path& file);

Samples read_samples(std::istream& input, const Selection& selection, int dimensions, Notes& notes);

}  // namespace kinemesh::raster
