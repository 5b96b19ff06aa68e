# Open MPI's consent to more ranks than cores, and to root, as in a container.
set(launch OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1)

find_package(MPI REQUIRED COMPONENTS C)
add_executable(released_ring_mpi ${released_examples}/library/ring_mpi.c)
target_link_libraries(released_ring_mpi PRIVATE kinemesh::c MPI::MPI_C)

kinemesh_python_tests(mpi ${launch} MPIEXEC=${MPIEXEC_EXECUTABLE}
  PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli RING=$<TARGET_FILE:ring_c> RING_MPI=$<TARGET_FILE:ring_mpi>
  RELEASED_RING_MPI=$<TARGET_FILE:released_ring_mpi>)

add_executable(mpi_library_test halo_test.cpp library_test.cpp)
target_link_libraries(mpi_library_test PRIVATE Catch2::Catch2 kinemesh_api MPI::MPI_CXX)
kinemesh_library(mpi_functor SOURCES functor.cpp USES api)
kinemesh_compile_kernels(kinemesh_mpi_functor)
target_link_libraries(mpi_library_test PRIVATE kinemesh_mpi_functor)
add_test(NAME mpi_library
  COMMAND ${CMAKE_COMMAND} -E env ${launch} ${MPIEXEC_EXECUTABLE} -n 4 $<TARGET_FILE:mpi_library_test>)

get_directory_property(tests TESTS)
set_tests_properties(${tests} PROPERTIES RUN_SERIAL ON TIMEOUT 900)
add_custom_target(mpi_tests DEPENDS kinemesh mpi_library_test ring_c ring_mpi released_ring_mpi)
