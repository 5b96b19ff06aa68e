#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace kinemesh {

/// What Kokkos Tools' callbacks report while this lives. Only one may live at a time.
class LaunchLog {
 public:
  LaunchLog();
  ~LaunchLog();
  LaunchLog(const LaunchLog&) = delete;
  LaunchLog& operator=(const LaunchLog&) = delete;

  std::vector<std::string> launches;  ///< the labels of all kernels
  int waits = 0;                      ///< reductions, whose results the host waits for
  std::vector<std::string> regions;   ///< each with those round it, as in "/outer/inner"
  std::string open_regions;
  std::vector<std::string> allocations;
  std::size_t largest_allocation = 0;  ///< in bytes
  std::size_t copied_bytes = 0;
};

}  // namespace kinemesh
