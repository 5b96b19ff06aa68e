// Plot3D grids and function files, of any variant. Faults are InputErrors that name the cause.
#pragma once

#include <istream>

#include "grid/samples.hpp"
#include "io/data/file_head.hpp"
#include "io/data/selection.hpp"

namespace kinemesh::plot3d {

/// The format has no signature, so these go by the name or by how a header would begin.
bool may_be_grid(const FileHead& head);
bool is_function_file(const FileHead& head);

/// Whether it is a Q file, by its size or else by its name. It may go through the whole file.
bool is_solution(const FileHead& head);

/// With as many coordinates as the file has.
GridNodes read_grid(std::istream& input, const Selection& selection);

/// One variable of a function file; `dataset` is its number, counted from 1.
Samples read_samples(std::istream& input, const Selection& selection, int dimensions);

}  // namespace kinemesh::plot3d
