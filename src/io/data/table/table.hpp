// CSV and other text tables. docs/files.md says how their form is told.
#pragma once

#include <istream>
#include <string>

#include "base/notes.hpp"
#include "io/data/arrays/file_field.hpp"

namespace kinemesh::table {

/// Passes several times over the whole stream, and holds only the samples; NaN where one is
/// missing. `dataset` is a column's name or number, or empty. Throws InputError, naming the line
/// and the cause.
FileField read(std::istream& input, const std::string& dataset, int dimensions, Notes& notes);

}  // namespace kinemesh::table
