// Kokkos itself, and every difference between its versions 3.4 and 4.
#pragma once

#include <Kokkos_Core.hpp>
#include <string>

namespace KokkosSparse::Experimental {}

namespace kinemesh {

/// Where Kokkos Kernels keeps its incomplete factors and triangular solves.
#if KOKKOS_VERSION >= 40600
namespace sparse = KokkosSparse;
#else
namespace sparse = KokkosSparse::Experimental;
#endif

// The faster schedule for short rows is gone from version 4.
#if KOKKOS_VERSION >= 40000
#define KINEMESH_ILU_SCHEDULE SEQLVLSCHD_TP1
#else
#define KINEMESH_ILU_SCHEDULE SEQLVLSCHD_RP
#endif

using Space = Kokkos::DefaultExecutionSpace;

inline constexpr bool on_gpu = !std::is_same_v<Space, Kokkos::DefaultHostExecutionSpace>;

/// The one that an OnInstance has chosen.
Space instance();

inline std::string labelled(const std::string& label) { return "kinemesh::" + label; }

#if KOKKOS_VERSION >= 30700
/// How a reduction's join takes its arguments.
template <class T>
using Joined = T;

inline bool kokkos_has_stopped() { return Kokkos::is_finalized(); }

inline void initialize_kokkos(int threads, int device) {
  Kokkos::InitializationSettings settings;
  if (threads > 0) settings.set_num_threads(threads);
  if (device >= 0) settings.set_device_id(device);
  Kokkos::initialize(settings.set_disable_warnings(true));
}
#else
template <class T>
using Joined = volatile T;

inline bool kokkos_has_stopped() { return false; }  // it does not tell

inline void initialize_kokkos(int threads, int device) {
  Kokkos::InitArguments arguments;
  if (threads > 0) arguments.num_threads = threads;
  if (device >= 0) arguments.device_id = device;
  arguments.disable_warnings = true;
  Kokkos::initialize(arguments);
}
#endif

}  // namespace kinemesh

/// To factor a level of independent rows, Kokkos Kernels gives each a work array as long as the
/// matrix. Until version 3.5 the levels can be cut into shorter ones before it allocates those.
#define KINEMESH_ILU_LEVELS_CAN_BE_CUT (KOKKOS_VERSION < 30500)
