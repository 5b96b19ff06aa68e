#include "io/size_guard.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <limits>

#include "kinemesh/error.hpp"

namespace kinemesh {

void require_memory(double bytes, std::string_view things) {
  static const double memory = usable_memory();
  if (bytes <= memory) return;
  throw InputError(
      fmt::format("{} need about {:.1f} GB; this machine has {:.1f} GB for the program", things,
                  bytes / 1e9, memory / 1e9));
}

Extent checked_extent(const Claim& claim, std::uint64_t bytes_in_file) {
  const std::string values = fmt::format("{} values", fmt::join(claim.counts, " x "));
  if (claim.counts.size() > 3) throw InputError(values + " have more than three directions");
  std::array<double, 3> counts{1, 1, 1};  // doubles, whose product cannot overflow
  std::copy(claim.counts.begin(), claim.counts.end(), counts.begin());
  const auto [nx, ny, nz] = counts;
  const double nodes = nx * ny * nz;
  if (nodes == 0) throw InputError(fmt::format("it is empty, with {}", values));
  if (nodes * claim.stored_bytes_per_node > static_cast<double>(bytes_in_file)) {
    throw InputError(
        fmt::format("it is cut short: {} bytes are too few for {}", bytes_in_file, values));
  }
  require_memory(nodes * claim.loaded_bytes_per_node, values);
  // The rows of all layers, ghosts included, are counted in an int.
  if (std::max(nx + 2, (ny + 2) * (nz + 2)) > std::numeric_limits<int>::max()) {
    throw InputError(values + " are too many in one direction");
  }
  return {static_cast<int>(nx), static_cast<int>(ny), static_cast<int>(nz)};
}

}  // namespace kinemesh
