kinemesh_library(movers SOURCES *.cpp */*.cpp USES linear monitor problem)
