// The key `select`, which chooses a slice by the values of coordinates. Faults are InputErrors.
#pragma once

#include <cstddef>
#include <vector>

#include "base/notes.hpp"
#include "io/data/arrays/array_file.hpp"
#include "io/data/selection.hpp"

namespace kinemesh {

/// Where the choice's value is among a coordinate's, as far as single precision tells.
std::size_t index_of(const Choice& choice, const std::vector<double>& values,
                     const std::string& units = "");

/// What the choices leave of the array. If that has more than `dimensions` axes, the fault tells
/// how to choose.
Slice selected_slice(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                     const ArrayEntry& array, const std::vector<Choice>& choices, int dimensions,
                     Notes& notes);

}  // namespace kinemesh
