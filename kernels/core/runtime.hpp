// Starting and describing Kokkos, for files that do not include it.
#pragma once

#include <string>

namespace kinemesh {

class Ranks;

/// Keeps Kokkos running while it lives, unless the caller has started Kokkos already.
class Runtime {
 public:
  /// With no thread count, OpenMP chooses one. The ranks of a machine share its cores, and take its
  /// GPUs in turn.
  explicit Runtime(int threads = 0, const Ranks* ranks = nullptr);
  ~Runtime();
  Runtime(Runtime&&) = delete;

 private:
  bool owns_kokkos_;
};

/// For a library: starts Kokkos if nobody has, to be stopped when the program ends. Throws
/// InputError if it has been stopped, since it cannot start twice.
void keep_kokkos_running(const Ranks* ranks = nullptr);
bool kokkos_is_running();

/// While it lives, this thread's kernels and copies go to an instance of the execution space; with
/// null, to the default one.
class OnInstance {
 public:
  explicit OnInstance(const void* instance);
  ~OnInstance();
  OnInstance(OnInstance&&) = delete;

 private:
  const void* earlier_;
};

/// While it lives, Kokkos Tools see a region "kinemesh::<label>".
class Profiled {
 public:
  explicit Profiled(const char* label);
  ~Profiled();
  Profiled(Profiled&&) = delete;
};

struct Backend {
  std::string name;  ///< "OpenMP", "Cuda", "HIP", ...
  std::string kokkos_version;
  bool is_gpu = false;
};

Backend backend();

/// These need a running Kokkos.
int thread_count();
std::string device_name();  ///< empty on a CPU
void wait_for_device();

}  // namespace kinemesh
