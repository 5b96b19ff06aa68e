#pragma once

#include <string>
#include <vector>

#include "io/data/arrays/array_file.hpp"

namespace kinemesh {

/// What an array's stored values mean, by the conventions of NetCDF; NaN for what is missing.
std::vector<double> read_unpacked(const ArrayFile& file, const std::string& array,
                                  const Slice& slice);

}  // namespace kinemesh
