// Which of a file's arrays is the field. Faults are InputErrors that name the cause.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/core/field.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

/// The slowest axis first, as files give it.
using ArrayShape = std::vector<std::uint64_t>;

struct ArrayEntry {
  std::string name;
  ArrayShape shape;
  bool describes_another = false;  ///< as coordinates do; it is read only if asked for by name
};

/// How many axes are longer than 1.
int rank_of(const ArrayShape& shape);

/// Calls `read`, and puts the array's name before the cause of any fault.
template <class Read>
auto naming_the_array(const std::string& name, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("array '{}': {}", name, error.what()));
  }
}

/// The array named `dataset`; if that is empty, the only one of that rank or, if there is none, of
/// a higher one.
const ArrayEntry& choose_array(const std::vector<ArrayEntry>& arrays, const std::string& dataset,
                               int dimensions);

/// Drops the axes of length 1, and checks what remains against `dimensions` and the size guard.
Extent field_extent(const ArrayShape& shape, int dimensions, double stored_bytes_per_value = 0,
                    std::uint64_t bytes_in_file = 0);

}  // namespace kinemesh
