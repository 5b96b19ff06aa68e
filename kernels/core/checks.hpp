// What the checking build watches for: faults that a CPU forgives and a GPU does not.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace kinemesh::checks {

#ifdef KINEMESH_CHECKED
inline constexpr bool enabled = true;
#else
inline constexpr bool enabled = false;
#endif

class Fault : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

void allocated(const std::string& label, void* data, std::size_t bytes);
void freed(void* data);

/// Refuses an access from outside a kernel, or to an index past the ghosts.
void touch(const void* origin, bool in_bounds, bool writable);

/// Refuses a kernel that leaves different arrays when its iterations are reversed.
void run_both_ways(const char* label, const std::function<void(bool forwards)>& run);

/// Counts the mirrors with changes that are not on the device. No kernel may run while there is
/// one.
void count_unsent(int change);

long kernels_run();

}  // namespace kinemesh::checks
