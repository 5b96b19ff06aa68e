# Finds Kokkos and Kokkos Kernels, and checks that they suit the back end asked for.
set(KINEMESH_BACKEND "" CACHE STRING "openmp, cuda or hip; empty takes whatever Kokkos has")

option(KINEMESH_BUILD_KOKKOS "Let ./bootstrap build Kokkos if none is installed" OFF)

if(KINEMESH_BUILD_KOKKOS AND NOT Kokkos_ROOT)
  execute_process(COMMAND bash ${CMAKE_CURRENT_LIST_DIR}/../bootstrap kokkos
    OUTPUT_VARIABLE Kokkos_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(KokkosKernels_ROOT ${Kokkos_ROOT})
endif()

# A project that adds kinemesh as a subdirectory may have both already.
if(NOT TARGET Kokkos::kokkos)
  find_package(Kokkos REQUIRED)
endif()
if(NOT TARGET Kokkos::kokkoskernels)
  find_package(KokkosKernels REQUIRED)
endif()

if(Kokkos_VERSION AND Kokkos_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "kinemesh needs Kokkos 3.4 or later, not ${Kokkos_VERSION}")
endif()

set(kinemesh_found_backend serial)
foreach(device OPENMP HIP CUDA)
  if(Kokkos_ENABLE_${device})
    string(TOLOWER ${device} kinemesh_found_backend)
  endif()
endforeach()
if(KINEMESH_BACKEND AND NOT KINEMESH_BACKEND STREQUAL kinemesh_found_backend)
  message(FATAL_ERROR
    "The Kokkos in ${Kokkos_DIR} runs on ${kinemesh_found_backend}, not ${KINEMESH_BACKEND}")
endif()
if(kinemesh_found_backend STREQUAL "cuda" AND Kokkos_FOUND AND Kokkos_VERSION VERSION_LESS 4)
  kokkos_check(OPTIONS CUDA_LAMBDA)
endif()
# GCC keeps the files without kernels, and Kokkos hands the others to hipcc, as it does to nvcc.
if(kinemesh_found_backend STREQUAL "hip" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  kokkos_compilation(GLOBAL)
endif()
