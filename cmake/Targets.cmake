# The settings that all targets share.
include(CheckCXXCompilerFlag)

option(KINEMESH_OPTIMISE_HOST "Optimise the files without kernels too" ON)
# CMAKE_CXX_COMPILER_LAUNCHER would keep Kokkos from handing the kernels to nvcc or hipcc.
set(KINEMESH_HOST_LAUNCHER "${CMAKE_CXX_COMPILER_LAUNCHER}" CACHE STRING
  "A launcher, such as ccache, for the files without kernels")

configure_file(cmake/build_facts.hpp.in generated/build_facts.hpp @ONLY)

set(kinemesh_public_headers $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

add_library(kinemesh_options INTERFACE)
target_include_directories(kinemesh_options INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src ${PROJECT_BINARY_DIR}/generated)
target_compile_options(kinemesh_options INTERFACE -Wall -Wextra $<$<BOOL:${KINEMESH_WERROR}>:-Werror>)

# The static libraries also go into shared ones. Without the flag, GCC would then inline less.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
target_compile_options(kinemesh_options INTERFACE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

set(on_host "$<NOT:$<BOOL:$<TARGET_PROPERTY:KINEMESH_HAS_KERNELS>>>")
if(kinemesh_found_backend STREQUAL "hip" AND NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # hipcc would compile every file a second time, for the device; with no architecture named, it
  # would also look for a GPU.
  set(host_only --cuda-host-only --offload-arch=gfx908)
  target_compile_options(kinemesh_options INTERFACE "$<${on_host}:${host_only}>")
endif()

if(KINEMESH_CHECKED)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(kinemesh_options INTERFACE KINEMESH_CHECKED _GLIBCXX_ASSERTIONS)
  target_compile_options(kinemesh_options INTERFACE ${sanitizers} -O1 -g1)
  target_link_options(kinemesh_options INTERFACE ${sanitizers})
endif()

# With the sanitizers, and in later versions, GCC gives this warning for the standard library.
if(KINEMESH_CHECKED OR CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  set(by_gcc "$<AND:$<CXX_COMPILER_ID:GNU>,$<OR:${on_host},$<NOT:$<STREQUAL:${kinemesh_found_backend},hip>>>>")
  target_compile_options(kinemesh_options INTERFACE "$<${by_gcc}:-Wno-maybe-uninitialized>")
endif()

if(NOT KINEMESH_OPTIMISE_HOST)
  target_compile_options(kinemesh_options INTERFACE "$<${on_host}:-O0>")
endif()

# For files whose loops are to vectorise. Without the first two, one with a root or a choice does not.
set(flags -fno-math-errno -fno-trapping-math)
if(KINEMESH_NATIVE AND NOT kinemesh_found_backend MATCHES "cuda|hip")
  list(APPEND flags -march=native -mprefer-vector-width=512)
endif()
foreach(flag IN LISTS flags)
  string(MAKE_C_IDENTIFIER "kinemesh_has${flag}" known)
  check_cxx_compiler_flag(${flag} ${known})
  if(${known})
    list(APPEND kinemesh_simd_flags ${flag})
  endif()
endforeach()

# Makes a target's files kernel files, which the device compiler builds.
function(kinemesh_compile_kernels target)
  target_link_libraries(${target} PRIVATE Kokkos::kokkos)
  set_target_properties(${target} PROPERTIES
    KINEMESH_HAS_KERNELS ON CXX_COMPILER_LAUNCHER "${CMAKE_CXX_COMPILER_LAUNCHER}")
  if(NOT kinemesh_found_backend MATCHES "cuda|hip")
    target_compile_options(${target} PRIVATE ${kinemesh_simd_flags})
  endif()
endfunction()

# kinemesh_library(name [SOURCES ...] [USES ...] [PRIVATE ...]) makes the static library
# kinemesh_name. The sources may be patterns; by default they are the .cpp files of the folder.
function(kinemesh_library name)
  cmake_parse_arguments(arg "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  list(TRANSFORM arg_USES PREPEND kinemesh_)
  if(NOT arg_SOURCES)
    set(arg_SOURCES *.cpp)
  endif()
  file(GLOB sources CONFIGURE_DEPENDS ${arg_SOURCES})
  add_library(kinemesh_${name} STATIC ${sources})
  set_target_properties(kinemesh_${name} PROPERTIES CXX_COMPILER_LAUNCHER "${KINEMESH_HOST_LAUNCHER}")
  target_link_libraries(kinemesh_${name} PUBLIC kinemesh_options ${arg_USES} PRIVATE ${arg_PRIVATE})
endfunction()
