#include "kernels/core/threads.hpp"

#include <pthread.h>

#include <chrono>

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

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// When another program takes a core, every loop waits a time slice for the thread that lost it.
/// This account of what threads have saved then runs into debt, and they rest for a while.
class ThreadAccount {
 public:
  bool resting() {
    if (rest_until_ > 0 && now() > rest_until_) rest_until_ = 0;
    return rest_until_ > 0;
  }

  void book(double saved) {
    constexpr double most_credit = 0.02;  // seconds
    constexpr double most_debt = 0.002;
    balance_ = std::min(balance_ + saved, most_credit);
    if (balance_ == most_credit) patience_ = least_patience;
    if (balance_ > -most_debt) return;
    rest_until_ = now() - patience_ * balance_;
    patience_ = std::min(4 * patience_, 64.0);
    balance_ = 0;
  }

 private:
  static constexpr double least_patience = 1;  // a rest lasts this many times the debt

  double balance_ = 0;
  double patience_ = least_patience;
  double rest_until_ = 0;
};

thread_local ThreadAccount account;
thread_local bool alone = false;

// After a fork, as by Python's multiprocessing, OpenMP would wait for threads that are gone.
[[maybe_unused]] const int fork_guard = pthread_atfork(nullptr, nullptr, [] { alone = true; });

/// The tails of fronts and of line solves decay into denormal numbers, which cost x86 a hundred
/// cycles each. Inside a kernel they become zero.
void run_without_denormals(const Task& task, int chunk) {
#ifdef __SSE2__
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
  task(chunk);
  _mm_setcsr(mode);
#else
  task(chunk);
#endif
}

/// Tools see the launches and reductions that a GPU would make.
void run_observed(const char* label, int chunks, const Task& task, Pattern pattern) {
  if (pattern == Pattern::loop) {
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
  double seconds[most_chunks];
  const double start = now();
  Kokkos::parallel_for("kinemesh", range_of(chunks), [&](int chunk) {
    const double before = now();
    run_without_denormals(task, chunk);
    seconds[chunk] = now() - before;
  });
  // The lower median leaves out the chunks that were interrupted.
  double* typical = seconds + (chunks - 1) / 2;
  std::nth_element(seconds, typical, seconds + chunks);
  account.book(chunks * *typical - (now() - start));
}

}  // namespace

void run(const char* label, int chunks, Task task, Pattern pattern) {
  if (Kokkos::Tools::profileLibraryLoaded()) return run_observed(label, chunks, task, pattern);
  if (chunks > 1 && threads() > 1) return run_on_threads(chunks, task);
  for (int chunk = 0; chunk < chunks; ++chunk) run_without_denormals(task, chunk);
}

int threads() { return alone || account.resting() ? 1 : on_host(instance()).concurrency(); }

OneThread::OneThread() : was_alone_(alone) { alone = true; }
OneThread::~OneThread() { alone = was_alone_; }

}  // namespace kinemesh::host
