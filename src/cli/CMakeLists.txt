find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

kinemesh_library(cli USES case driver export kernels picture ranks result
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(kinemesh program/main.cpp)
target_link_libraries(kinemesh PRIVATE kinemesh_cli)
set_target_properties(kinemesh PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(kinemesh_starts_quickly)
  set_target_properties(kinemesh PROPERTIES KINEMESH_STARTS_QUICKLY ON)
  target_sources(kinemesh PRIVATE program/deferred_libraries.cpp)
  foreach(library cairo netcdf libzip)
    list(GET ${library}_LIBRARIES 0 name)
    target_compile_definitions(kinemesh PRIVATE KINEMESH_PATH_${library}="${pkgcfg_lib_${library}_${name}}")
    target_include_directories(kinemesh SYSTEM PRIVATE ${${library}_INCLUDE_DIRS})
  endforeach()
  target_link_libraries(kinemesh PRIVATE ${CMAKE_DL_LIBS})
  # What is loaded later must meet neither the stand-ins nor the program's own HDF5.
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/exports.map "{ local: cairo_*; nc_*; zip_*; H5*; };")
  target_link_options(kinemesh PRIVATE
    LINKER:--as-needed,--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)
endif()

# For the sake of main.cpp's limit on spinning.
if(kinemesh_found_backend STREQUAL "openmp" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT APPLE)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a
    OUTPUT_VARIABLE libgomp OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(IS_ABSOLUTE "${libgomp}")
    target_link_options(kinemesh PRIVATE LINKER:--whole-archive,${libgomp},--no-whole-archive,--as-needed)
  endif()
endif()
