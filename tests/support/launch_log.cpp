#include "tests/support/launch_log.hpp"

#include <algorithm>
#include <cstdint>

#include "kernels/core/kokkos.hpp"

namespace kinemesh {
namespace {

namespace tools = Kokkos::Tools::Experimental;
using Kokkos::Tools::SpaceHandle;

LaunchLog* active = nullptr;

void launched(const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  active->launches.emplace_back(label);
}

void reduced(const char* label, std::uint32_t device, std::uint64_t* id) {
  launched(label, device, id);
  ++active->waits;
}

void allocated(SpaceHandle /*space*/, const char* label, const void* /*data*/,
               std::uint64_t bytes) {
  active->largest_allocation = std::max<std::size_t>(active->largest_allocation, bytes);
  active->allocations.emplace_back(label);
}

void copied(SpaceHandle /*to_space*/, const char* /*to_label*/, const void* /*to*/,
            SpaceHandle /*from_space*/, const char* /*from_label*/, const void* /*from*/,
            std::uint64_t bytes) {
  active->copied_bytes += bytes;
}

void entered(const char* label) {
  active->regions.push_back(active->open_regions += '/' + std::string(label));
}

void left_region() {
  active->open_regions.resize(
      std::min(active->open_regions.rfind('/'), active->open_regions.size()));
}

void listen(LaunchLog* log) {
  active = log;
  tools::set_push_region_callback(log != nullptr ? entered : nullptr);
  tools::set_pop_region_callback(log != nullptr ? left_region : nullptr);
  tools::set_begin_parallel_for_callback(log != nullptr ? launched : nullptr);
  tools::set_begin_parallel_reduce_callback(log != nullptr ? reduced : nullptr);
  tools::set_allocate_data_callback(log != nullptr ? allocated : nullptr);
  tools::set_begin_deep_copy_callback(log != nullptr ? copied : nullptr);
}

}  // namespace

LaunchLog::LaunchLog() { listen(this); }
LaunchLog::~LaunchLog() { listen(nullptr); }

}  // namespace kinemesh
