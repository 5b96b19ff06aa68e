// Refuses sizes that cannot be true or cannot be held, before anything is allocated for them.
// Faults are InputErrors that name the cause.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "kernels/core/field.hpp"

namespace kinemesh {

inline constexpr std::uint64_t highest_deflate_ratio = 1032;  ///< of unpacked to packed bytes

/// In bytes: the machine's memory, or less where a container or `ulimit -v` allows less.
double usable_memory();

/// `things` begins the message, as in "9000 x 9000 nodes".
void require_memory(double bytes, std::string_view things);

/// The size that a header gives for an array.
struct Claim {
  std::vector<std::uint64_t> counts;  ///< along i, j and k; at most three
  /// The least that a node takes in the file; 0 where compression or repeat counts leave no bound.
  double stored_bytes_per_node = 0;
  double loaded_bytes_per_node = sizeof(double);
};

/// The claim's extent, if the file's remaining bytes and the memory can both hold it.
Extent checked_extent(const Claim& claim, std::uint64_t bytes_in_file = 0);

}  // namespace kinemesh
