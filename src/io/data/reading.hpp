// A field from a file of any format. docs/files.md describes them.
#pragma once

#include "base/notes.hpp"
#include "grid/samples.hpp"
#include "io/data/placement.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

/// Tells the format from the file. The samples have finite values, and axes that ascend.
/// Each note and each InputError begins with the file's name.
Samples read_samples(const Selection& selection, const Destination& target, Notes& notes);

/// Tells the format from the file. A planar grid comes as 2D, however it is stored. The nodes keep
/// the file's order, and their coordinates are finite. Each InputError begins with the file's name.
GridNodes read_grid(const Selection& selection);

}  // namespace kinemesh
