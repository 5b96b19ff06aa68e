// What a checkpoint leaves in a file. It is the same for any number of ranks.
#pragma once

#include <string>
#include <vector>

#include "kernels/halo/blocks.hpp"

namespace kinemesh {

/// This rank's rows of an array, as they lie in memory. They are counted from the first ghost row.
struct KeptArray {
  /// Makes room for the rows that fall to this rank.
  KeptArray(int all_rows, std::size_t bytes_of_row, const Partition* partition)
      : rows(all_rows), row_bytes(bytes_of_row), held{0, rows}, owned{0, rows} {
    if (partition != nullptr) {
      const Extent block = partition->divide({1, rows - 2});
      const Span share = block.axis(1).blocks->share_of(partition->ranks().rank(), block.axis(1));
      held = {block.begin(1), block.end(1) + 2};
      owned = {share.first + 1, share.end + 1};
    }
    bytes.resize(row_bytes * (held.end - held.first));
  }

  const char* row(int n) const { return bytes.data() + row_bytes * (n - held.first); }

  int rows;
  std::size_t row_bytes;
  Span held;
  Span owned;  ///< those that this rank writes
  std::string bytes;
};

struct SealedState {
  std::string values;  ///< all but the arrays, and a seal over everything; alike on all ranks
  std::vector<KeptArray> arrays{};
};

}  // namespace kinemesh
