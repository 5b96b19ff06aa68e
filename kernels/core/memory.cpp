#include <cstdint>
#include <cstring>
#include <new>
#include <stdexcept>

#include "kernels/core/checks.hpp"
#include "kernels/core/field.hpp"
#include "kernels/core/kokkos.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/core/tally.hpp"
#include "kernels/halo/ranks.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kinemesh::memory {
namespace {

using Bytes = Kokkos::View<char*, Space::memory_space>;
using HostBytes = Kokkos::View<char*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

/// Huge pages make the first touch several times cheaper, and spare the TLB in a stencil.
void ask_for_huge_pages([[maybe_unused]] const Bytes& bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = std::size_t{2} << 20;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(bytes.data()) % page;
  if (on_gpu || bytes.size() < lead + page) return;
  madvise(bytes.data() + lead, (bytes.size() - lead) / page * page, MADV_HUGEPAGE);
#endif
}

template <class To, class From>
void transfer(const To& to, const From& from) {
  // On a CPU, Kokkos would wake its threads even where threads.cpp keeps them at rest.
  if (on_gpu || Kokkos::Tools::profileLibraryLoaded()) {
    Kokkos::deep_copy(instance(), to, from);
    instance().fence();
  } else if (to.size() > 0) {
    std::memcpy(to.data(), from.data(), to.size());
  }
}

}  // namespace

/// Each page is first touched by the thread that will work on it.
void clear(char* data, std::size_t size) {
  constexpr int width = 4096;
  const int rows = static_cast<int>(size / width);
  for_each(
      "memory::clear", Box({0, width}, {0, rows}),
      KOKKOS_LAMBDA(int i, int j, int) { data[std::size_t{width} * j + i] = 0; });
  char* rest = data + std::size_t{width} * rows;
  for_each(
      "memory::clear_rest", Box({0, static_cast<int>(size % width)}, {0, 1}),
      KOKKOS_LAMBDA(int i, int, int) { rest[i] = 0; });
}

std::shared_ptr<void> allocate(const std::string& label, std::size_t bytes, Ranks* ranks) {
  const auto view = std::make_shared<Bytes>();
  together(ranks, [&] {
    try {
      *view = Bytes(Kokkos::view_alloc(Kokkos::WithoutInitializing, labelled(label)), bytes);
    } catch (const std::runtime_error&) {  // Kokkos has no type of its own for this
      throw std::bad_alloc();
    }
  });
  tally().hold(static_cast<double>(bytes));
  ask_for_huge_pages(*view);
  clear(view->data(), bytes);
  if constexpr (checks::enabled) checks::allocated(label, view->data(), bytes);
  return {view->data(), [view](void* data) {
            tally().hold(-static_cast<double>(view->size()));
            if constexpr (checks::enabled) checks::freed(data);
          }};
}

void copy_to_device(void* device, const void* host, std::size_t bytes) {
  transfer(Bytes(static_cast<char*>(device), bytes),
           HostBytes::const_type(static_cast<const char*>(host), bytes));
}

void copy_to_host(void* host, const void* device, std::size_t bytes) {
  transfer(HostBytes(static_cast<char*>(host), bytes),
           Bytes::const_type(static_cast<const char*>(device), bytes));
}

}  // namespace kinemesh::memory
