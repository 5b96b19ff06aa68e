kinemesh_library(kernels SOURCES */*.cpp */*/*.cpp PRIVATE Kokkos::kokkoskernels)
target_include_directories(kinemesh_kernels SYSTEM PUBLIC ${random123_headers})
kinemesh_compile_kernels(kinemesh_kernels)
