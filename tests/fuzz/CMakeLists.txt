# A project of its own, for clang: only the parsers, with libFuzzer and the sanitizers.
cmake_minimum_required(VERSION 3.20)
project(kinemesh_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

set(root ${PROJECT_SOURCE_DIR}/../..)
include_directories(${root} ${root}/include ${root}/src)
link_libraries(fmt::fmt Iconv::Iconv PkgConfig::libzip pugixml::pugixml ZLIB::ZLIB)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_compile_options(${sanitizers} -O1 -gline-tables-only -Wall -Wextra)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_link_options(${sanitizers})

file(GLOB parsers CONFIGURE_DEPENDS
  ${root}/src/formula/*.cpp ${root}/src/io/data/*/*.cpp)
list(FILTER parsers EXCLUDE REGEX "/(evaluator|program)\\.cpp$") # they launch kernels
add_library(parsers STATIC ${parsers}
  ${root}/kernels/core/extent.cpp
  ${root}/kernels/halo/blocks.cpp
  ${root}/src/io/input_file.cpp
  ${root}/src/io/planar.cpp
  ${root}/src/io/size_guard.cpp)
add_library(entry OBJECT fuzzer.cpp)

foreach(name formula numpy plot3d raster table vtk)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE entry parsers)
endforeach()
