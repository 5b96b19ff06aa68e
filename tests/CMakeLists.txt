find_package(Catch2 REQUIRED) # given a version, it would refuse a later major one
if(Catch2_VERSION VERSION_LESS 2.13)
  message(FATAL_ERROR "The tests need Catch2 2.13 or later, not ${Catch2_VERSION}")
endif()

# The tests spend their time in the library, and Catch2's macros are slow to optimise.
string(REPLACE -O3 -O1 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_library(kinemesh_test_main STATIC support/main.cpp)
set_target_properties(kinemesh_test_main PROPERTIES CXX_COMPILER_LAUNCHER "${KINEMESH_HOST_LAUNCHER}")
target_link_libraries(kinemesh_test_main PUBLIC Catch2::Catch2 kinemesh_kernels kinemesh_base)

# kinemesh_test(name SOURCES ... USES ... [PRIVATE ...]) makes the test program name_test.
function(kinemesh_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  list(TRANSFORM arg_USES PREPEND kinemesh_)
  add_executable(${name}_test ${arg_SOURCES})
  set_target_properties(${name}_test PROPERTIES CXX_COMPILER_LAUNCHER "${KINEMESH_HOST_LAUNCHER}")
  target_link_libraries(${name}_test PRIVATE kinemesh_test_main ${arg_USES} ${arg_PRIVATE})
  add_test(NAME ${name} COMMAND ${name}_test)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive) # they share the cores
endfunction()

# Debian's packages of h5py and NumPy serve only the system's Python.
find_program(KINEMESH_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

# kinemesh_python_tests(prefix [VARIABLE=VALUE]...) makes each test_NAME.py here the test prefix_NAME.
function(kinemesh_python_tests prefix)
  file(GLOB modules CONFIGURE_DEPENDS test_*.py)
  foreach(module IN LISTS modules)
    get_filename_component(module ${module} NAME_WE)
    string(REGEX REPLACE "^test_" "${prefix}_" name ${module})
    add_test(NAME ${name}
      COMMAND ${CMAKE_COMMAND} -E env KINEMESH=$<TARGET_FILE:kinemesh> ${ARGN}
        ${KINEMESH_TEST_PYTHON} -B -m unittest --verbose ${module}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  endforeach()
endfunction()

foreach(folder core device formula line plane api case io perf cli accuracy meshes formats library released structure)
  add_subdirectory(${folder})
endforeach()
if(KINEMESH_MPI)
  add_subdirectory(mpi)
endif()
