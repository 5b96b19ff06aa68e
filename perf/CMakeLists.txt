find_package(benchmark REQUIRED)
find_package(MPI REQUIRED COMPONENTS C) # Debian builds hypre with it
find_package(PkgConfig REQUIRED)
pkg_check_modules(field_libraries REQUIRED IMPORTED_TARGET libzip netcdf)
find_path(hypre_headers HYPRE_struct_ls.h PATH_SUFFIXES hypre REQUIRED)
find_library(hypre_library HYPRE REQUIRED)

kinemesh_library(perf_kernels
  SOURCES
    compiled_burgers.cpp
    csr_product.cpp
    explicit_burgers.cpp
    limits.cpp
    scalar_paths.cpp
  USES kernels pde
  PRIVATE Kokkos::kokkoskernels)
kinemesh_compile_kernels(kinemesh_perf_kernels)

add_executable(kinemesh_bench
  accuracy_benchmarks.cpp
  eigen_solver.cpp
  field_files.cpp
  hypre_solver.cpp
  kernel_benchmarks.cpp
  line_benchmarks.cpp
  main.cpp
  method_table.cpp
  problems.cpp
  reading_benchmarks.cpp
  report.cpp
  roofline.cpp
  run_benchmarks.cpp
  solver_benchmarks.cpp
  stochastic_benchmarks.cpp
  stochastic_table.cpp
  system_benchmarks.cpp)
target_include_directories(kinemesh_bench SYSTEM PRIVATE ${hypre_headers})
target_compile_definitions(kinemesh_bench PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
set_target_properties(kinemesh_bench PROPERTIES CXX_COMPILER_LAUNCHER "${KINEMESH_HOST_LAUNCHER}")
target_link_libraries(kinemesh_bench PRIVATE
  kinemesh_perf_kernels kinemesh_case kinemesh_driver kinemesh_export kinemesh_launch_log kinemesh_picture
  benchmark::benchmark Eigen3::Eigen ${hypre_library} MPI::MPI_C PkgConfig::field_libraries)

add_library(step_timer MODULE step_timer.cpp)
target_link_libraries(step_timer PRIVATE kinemesh_api kinemesh_c)
