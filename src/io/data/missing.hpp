// Missing values. docs/files.md states the rules.
#pragma once

#include <optional>
#include <vector>

#include "base/notes.hpp"
#include "grid/samples.hpp"

namespace kinemesh {

/// The lowest or the highest value, if it is a customary mark and further from the other values
/// than they are from each other. One that lies nearer gives only a note.
std::vector<double> guess_marks(const std::vector<double>& values, Notes& notes);

/// Fills each NaN, and each value among the `marks`, from its neighbours. With no list of marks, a
/// customary one such as -9999 counts if it lies far from all other values.
/// Throws InputError if a value is infinite, or all are missing.
void fill_missing(Samples& samples, const std::optional<std::vector<double>>& marks, Notes& notes);

}  // namespace kinemesh
