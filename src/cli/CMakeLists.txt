find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

kinemesh_library(cli USES case driver export kernels picture ranks result
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(kinemesh main.cpp)
target_link_libraries(kinemesh PRIVATE kinemesh_cli)
set_target_properties(kinemesh PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For the sake of main.cpp's limit on spinning.
if(kinemesh_found_backend STREQUAL "openmp" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT APPLE)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a
    OUTPUT_VARIABLE libgomp OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(IS_ABSOLUTE "${libgomp}")
    target_link_options(kinemesh PRIVATE LINKER:--whole-archive,${libgomp},--no-whole-archive,--as-needed)
  endif()
endif()
