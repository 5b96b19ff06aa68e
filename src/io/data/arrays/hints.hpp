// What a file seems to say of where a field lies, in forms that are not read as coordinates.
#pragma once

#include <string>
#include <vector>

#include "base/notes.hpp"
#include "io/data/arrays/candidates.hpp"

namespace kinemesh {

/// For a field without coordinates: warns of the `misfits`, or else of arrays and attributes that
/// may be meant to place it.
void note_hints(const ArrayFile& file, const std::vector<ArrayEntry>& arrays,
                const FieldArray& field, const std::vector<std::string>& misfits,
                const Survey& survey, Notes& notes);

}  // namespace kinemesh
