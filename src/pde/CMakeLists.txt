kinemesh_library(pde SOURCES *.cpp */*.cpp USES linear problem)
