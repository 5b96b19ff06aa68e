// The table of the formats that grids and fields come in.
#pragma once

#include <fmt/format.h>

#include <string>

#include "base/notes.hpp"
#include "io/data/arrays/file_field.hpp"
#include "io/data/file_head.hpp"
#include "io/data/foreign.hpp"
#include "io/data/selection.hpp"
#include "io/result/hdf5.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

/// What a format offers to choose from, beside its datasets.
enum class Parts { none, blocks, slices };

using Recogniser = bool(const FileHead& head);
using FieldReader = FileField(const Selection& selection, int dimensions, Notes& notes);
using GridReader = GridNodes(const Selection& selection);

/// A reader is null if the format cannot hold the thing. Its notes and InputErrors give only the
/// cause.
struct Format {
  const char* name;
  Recogniser* recognises;
  FieldReader* read_field;
  GridReader* read_grid;
  Parts parts = Parts::none;
};

enum class Wanted { field, grid };

/// Throws InputError if there is none, or the selection does not suit it.
const Format& format_of(const Selection& selection, Wanted wanted);

/// Calls `read` with the file's format.
template <class Read>
auto with_format(const Selection& selection, Wanted wanted, const Read& read) {
  try {
    return read(format_of(selection, wanted));
  } catch (const InputError&) {
    refuse_plot3d_solution(FileHead(selection.file));
    throw;
  }
}

/// The text after the file's name.
std::string about_file(const Selection& selection, const std::string& text);

/// Calls `read`, and puts the file's name before the cause of any fault.
template <class Read>
auto naming_the_file(const Selection& selection, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(about_file(selection, error.what()));
  } catch (const hdf5::Error& error) {
    throw InputError(about_file(selection, fmt::format("HDF5 cannot read it ({})", error.what())));
  }
}

}  // namespace kinemesh
