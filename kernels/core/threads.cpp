#include "kernels/core/threads.hpp"

#include <pthread.h>

#include "kernels/core/kokkos.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace kinemesh::host {
namespace {

using HostSpace = Kokkos::DefaultHostExecutionSpace;

/// The chosen instance, unless that is a GPU's.
[[maybe_unused]] HostSpace on_host(const HostSpace& chosen) { return chosen; }
template <class DeviceSpace>
HostSpace on_host(const DeviceSpace& /*chosen*/) {
  return {};
}

Kokkos::RangePolicy<HostSpace, Kokkos::IndexType<int>> range_of(int chunks) {
  return {on_host(instance()), 0, chunks};
}

thread_local bool alone = false;

// After a fork, as by Python's multiprocessing, OpenMP would wait for threads that are gone.
[[maybe_unused]] const int fork_guard = pthread_atfork(nullptr, nullptr, [] { alone = true; });

void run_without_denormals(const Task& task, int chunk) {
  const NoDenormals flushing;
  task(chunk);
}

/// Tools see the launches and reductions that a GPU would make.
void run_observed(const char* label, int chunks, const Task& task, Launch launch) {
  if (launch == Launch::loop) {
    return Kokkos::parallel_for(labelled(label), range_of(chunks),
                                [&](int chunk) { run_without_denormals(task, chunk); });
  }
  int done = 0;
  Kokkos::parallel_reduce(
      labelled(label), range_of(chunks),
      [&](int chunk, int& count) {
        run_without_denormals(task, chunk);
        ++count;
      },
      done);
}

void run_on_threads(int chunks, const Task& task) {
  Kokkos::parallel_for("kinemesh", range_of(chunks),
                       [&](int chunk) { run_without_denormals(task, chunk); });
}

}  // namespace

void run(const char* label, int chunks, Task task, Launch launch) {
  if (Kokkos::Tools::profileLibraryLoaded()) return run_observed(label, chunks, task, launch);
  if (chunks > 1 && threads() > 1) return run_on_threads(chunks, task);
  for (int chunk = 0; chunk < chunks; ++chunk) run_without_denormals(task, chunk);
}

int threads() { return alone ? 1 : on_host(instance()).concurrency(); }

#ifdef __SSE2__
NoDenormals::NoDenormals() : mode_(_mm_getcsr()) {
  if ((mode_ & _MM_FLUSH_ZERO_ON) == 0) _mm_setcsr(mode_ | _MM_FLUSH_ZERO_ON);
}
NoDenormals::~NoDenormals() {
  if ((mode_ & _MM_FLUSH_ZERO_ON) == 0) _mm_setcsr(mode_);
}
#else
NoDenormals::NoDenormals() = default;
NoDenormals::~NoDenormals() = default;
#endif

OneThread::OneThread() : was_alone_(alone) { alone = true; }
OneThread::~OneThread() { alone = was_alone_; }

}  // namespace kinemesh::host
