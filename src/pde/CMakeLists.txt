kinemesh_library(pde SOURCES *.cpp wide/*.cpp USES linear problem)
