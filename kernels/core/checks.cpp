#include "kernels/core/checks.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <vector>

namespace kinemesh::checks {
namespace {

struct Allocation {
  std::string label;
  char* data;
  std::size_t bytes;
};

/// An array that the running kernel may write, and what it held before.
struct Saved {
  const Allocation* allocation;
  std::vector<char> bytes;
};

struct Watch {
  std::map<const void*, Allocation> allocations;
  const char* kernel = nullptr;
  std::vector<Saved> saved;
  int unsent_mirrors = 0;
  long kernels_run = 0;

  const Allocation& holding(const void* address) const {
    const auto after = allocations.upper_bound(address);
    if (after != allocations.begin()) {
      const Allocation& found = std::prev(after)->second;
      if (address < found.data + found.bytes) return found;
    }
    throw Fault("a view is used that has no array, or has outlived it");
  }
};

Watch& watch() {
  static Watch state;
  return state;
}

/// Marks a kernel as running for as long as it lives.
struct Running {
  explicit Running(const char* label) { watch().kernel = label; }
  ~Running() {
    watch().kernel = nullptr;
    watch().saved.clear();
    ++watch().kernels_run;
  }
  Running(Running&&) = delete;
};

}  // namespace

void allocated(const std::string& label, void* data, std::size_t bytes) {
  watch().allocations[data] = {label, static_cast<char*>(data), bytes};
}

void freed(void* data) { watch().allocations.erase(data); }

void touch(const void* origin, bool in_bounds, bool writable) {
  Watch& state = watch();
  if (state.kernel == nullptr) {
    throw Fault("host code touches the device array " + state.holding(origin).label);
  }
  if (!in_bounds) {
    throw Fault(std::string(state.kernel) + " reaches outside " + state.holding(origin).label);
  }
  if (!writable) return;
  for (const Saved& saved : state.saved) {
    const Allocation& known = *saved.allocation;
    if (origin >= known.data && origin < known.data + known.bytes) return;
  }
  const Allocation& array = state.holding(origin);
  state.saved.push_back({&array, {array.data, array.data + array.bytes}});
}

void run_both_ways(const char* label, const std::function<void(bool forwards)>& run) {
  if (watch().unsent_mirrors > 0) {
    throw Fault(std::string(label) + " runs before a changed mirror is copied to its array");
  }
  const Running running(label);
  run(false);
  for (Saved& saved : watch().saved) {
    std::swap_ranges(saved.bytes.begin(), saved.bytes.end(), saved.allocation->data);
  }
  run(true);
  for (const Saved& saved : watch().saved) {
    if (std::memcmp(saved.bytes.data(), saved.allocation->data, saved.bytes.size()) == 0) continue;
    throw Fault(std::string(label) + " leaves in " + saved.allocation->label +
                " a result that depends on the order of its iterations");
  }
}

void count_unsent(int change) { watch().unsent_mirrors += change; }

long kernels_run() { return watch().kernels_run; }

}  // namespace kinemesh::checks
