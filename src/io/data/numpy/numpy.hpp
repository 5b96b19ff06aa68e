// NumPy's .npy and .npz files.
#pragma once

#include "base/notes.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/file_head.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

bool is_numpy(const FileHead& head);

/// Reads an array of shape (nx), (ny, nx) or (nz, ny, nx), of any real type and order. The other
/// arrays of an archive may be its coordinates.
FileField read_numpy(const Selection& selection, int dimensions, Notes& notes);

}  // namespace kinemesh
