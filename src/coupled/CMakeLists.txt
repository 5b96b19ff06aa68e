include(${PROJECT_SOURCE_DIR}/cmake/Sundials.cmake)

kinemesh_library(coupled SOURCES *.cpp */*.cpp USES monitor problem PRIVATE kinemesh_ida Eigen3::Eigen)
