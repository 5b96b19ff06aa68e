include(${PROJECT_SOURCE_DIR}/cmake/Sundials.cmake)

kinemesh_library(coupled SOURCES *.cpp */*.cpp USES monitor problem PRIVATE kinemesh_ida Eigen3::Eigen)

# A line is solved on the host. Files that use Eigen are left out, since they must agree on its alignment.
file(GLOB loops line/*.cpp formulas.cpp jacobian.cpp monitor_law.cpp)
set_source_files_properties(${loops} PROPERTIES COMPILE_OPTIONS "${kinemesh_simd_flags}")
