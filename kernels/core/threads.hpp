// Hands chunks of a loop to Kokkos's CPU threads. The one Kokkos launch is in threads.cpp, which
// spares every kernel file the cost of compiling Kokkos.
#pragma once

#include <algorithm>
#include <cstddef>

namespace kinemesh::host {

inline constexpr int most_chunks = 256;

/// A power of two, so that common thread counts share the chunks evenly.
/// Less than two chunks' worth of work does not pay for waking a thread.
inline int chunk_count(std::size_t work, int divisible_into) {
  constexpr std::size_t least_work = 3000;
  int chunks = 1;
  while (2 * chunks <= std::min(most_chunks, divisible_into) && 2 * chunks * least_work <= work) {
    chunks *= 2;
  }
  return chunks;
}

/// A reference to any callable that takes a chunk's number. It allocates nothing.
class Task {
 public:
  template <class Callable>
  Task(const Callable& callable)
      : callable_(&callable), call_([](const void* erased, int chunk) {
          (*static_cast<const Callable*>(erased))(chunk);
        }) {}

  void operator()(int chunk) const { call_(callable_, chunk); }

 private:
  const void* callable_;
  void (*call_)(const void*, int);
};

enum class Launch { loop, reduction };

void run(const char* label, int chunks, Task task, Launch launch = Launch::loop);

/// How many threads the next loop may use.
int threads();

/// The tails of fronts and of line solves decay into denormal numbers, which cost x86 a hundred
/// cycles each. They become zero inside a kernel, and on this thread for as long as this lives.
class NoDenormals {
 public:
  NoDenormals();
  ~NoDenormals();
  NoDenormals(NoDenormals&&) = delete;

 private:
  [[maybe_unused]] unsigned mode_ = 0;
};

/// Keeps loops on the calling thread for as long as it lives.
class OneThread {
 public:
  OneThread();
  ~OneThread();
  OneThread(OneThread&&) = delete;

 private:
  bool was_alone_;
};

}  // namespace kinemesh::host
