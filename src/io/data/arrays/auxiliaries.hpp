// Finds a field's coordinates among the arrays beside it: those that its attribute `coordinates`
// lists, or else those whose attributes or names say what they are.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "base/notes.hpp"
#include "io/data/arrays/array_file.hpp"
#include "io/data/arrays/candidates.hpp"
#include "io/data/arrays/file_field.hpp"

namespace kinemesh {

/// At most two: longitudes and latitudes, and other coordinates.
std::vector<std::function<Auxiliary()>> find_auxiliaries(
    const std::shared_ptr<const ArrayFile>& file, const std::vector<ArrayEntry>& arrays,
    const FieldArray& field, Notes& notes);

}  // namespace kinemesh
