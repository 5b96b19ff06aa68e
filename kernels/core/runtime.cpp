#include "kernels/core/runtime.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "kernels/core/kokkos.hpp"
#include "kernels/halo/ranks.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

thread_local const void* chosen_instance = nullptr;

/// Those that this process can see.
int count_devices() {
  int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&count) != cudaSuccess) return 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&count) != hipSuccess) return 0;
#endif
  return count;
}

/// A launcher may have bound the rank to some cores, or left all to every rank.
int cores_for_one_of(int sharing) {
  int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()) / sharing);
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0)
    cores = std::min(cores, CPU_COUNT(&allowed));
#endif
  return cores;
}

void start(int threads, const Ranks* ranks) {
  if (ranks == nullptr) return initialize_kokkos(threads, -1);
  const Ranks::Local local = ranks->on_machine();
  if (threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr)
    threads = cores_for_one_of(local.count);
  const int devices = count_devices();
  initialize_kokkos(threads, devices > 0 ? local.rank % devices : -1);
}

void start_until_exit(const Ranks* ranks) {
  if (Kokkos::is_initialized() || kokkos_has_stopped()) return;
  start(0, ranks);
  static const std::thread::id starter = std::this_thread::get_id();
  std::atexit([] {
    if (Kokkos::is_initialized() && std::this_thread::get_id() == starter) Kokkos::finalize();
  });
}

}  // namespace

Space instance() {
  return chosen_instance != nullptr ? *static_cast<const Space*>(chosen_instance) : Space();
}

OnInstance::OnInstance(const void* instance) : earlier_(std::exchange(chosen_instance, instance)) {}
OnInstance::~OnInstance() { chosen_instance = earlier_; }

Profiled::Profiled(const char* label) {
  if (Kokkos::Tools::profileLibraryLoaded()) Kokkos::Profiling::pushRegion(labelled(label));
}

Profiled::~Profiled() { Kokkos::Profiling::popRegion(); }

void keep_kokkos_running(const Ranks* ranks) {
  static std::once_flag once;
  std::call_once(once, start_until_exit, ranks);
  if (!kokkos_is_running()) throw InputError("Kokkos has been finalized, and cannot start again");
}

bool kokkos_is_running() { return Kokkos::is_initialized(); }

Runtime::Runtime(int threads, const Ranks* ranks) : owns_kokkos_(!Kokkos::is_initialized()) {
  if (owns_kokkos_) start(threads, ranks);
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

Backend backend() {
  const std::string version = std::to_string(KOKKOS_VERSION / 10000) + "." +
                              std::to_string(KOKKOS_VERSION / 100 % 100) + "." +
                              std::to_string(KOKKOS_VERSION % 100);
  return {Space::name(), version, on_gpu};
}

int thread_count() { return Space().concurrency(); }

std::string device_name() {
#if defined(KOKKOS_ENABLE_CUDA)
  return Space().cuda_device_prop().name;
#elif defined(KOKKOS_ENABLE_HIP)
  return Space().hip_device_prop().name;
#else
  return "";
#endif
}

void wait_for_device() { instance().fence(); }

}  // namespace kinemesh
