// VTK's structured data, in the legacy format or in XML. Faults are InputErrors that name the
// cause.
#pragma once

#include <istream>

#include "grid/samples.hpp"
#include "io/data/file_head.hpp"
#include "io/data/selection.hpp"

namespace kinemesh::vtk {

bool recognises(const FileHead& head);

/// With three coordinates.
GridNodes read_grid(std::istream& input, const Selection& selection);

/// An array of the point data or the cell data, with NaN where it is blanked. `dataset` is its name
/// or, for one of several components, NAME:0, NAME:1 and so on.
Samples read_samples(std::istream& input, const Selection& selection, int dimensions);

}  // namespace kinemesh::vtk
