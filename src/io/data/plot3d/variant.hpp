// Plot3D does not describe itself: a file may be any of these.
#pragma once

#include <cstdint>
#include <vector>

namespace kinemesh::plot3d {

inline constexpr std::uint64_t most_blocks = 100'000;

enum class Content { grid, function, solution };

/// Sizes and positions count bytes or, in text, numbers.
struct Variant {
  int integer_size = 1;
  int real_size = 1;
  int marker_size = 0;  ///< of the length before and after each of Fortran's records
  bool big_endian = false;
  bool multi_block = false;
  int dimensions = 2;
  bool iblank = false;

  bool is_text() const { return integer_size == 1; }
};

/// Positions are doubles, as a header's claims may overflow any integer.
struct Block {
  std::vector<std::uint64_t> counts;  ///< of nodes, along each index axis
  std::uint64_t variables = 0;        ///< in a grid, the coordinates
  double nodes = 1;
  double start = 0;  ///< of its values
  double length = 0;
};

/// Where everything lies, if the file is of that variant.
struct Layout {
  Variant variant;
  std::vector<Block> blocks;
  double size = 0;

  /// The iblank array counts as the variable after the last.
  double start_of(const Block& block, std::uint64_t variable) const {
    return block.start + variable * block.nodes * variant.real_size;
  }
};

}  // namespace kinemesh::plot3d
