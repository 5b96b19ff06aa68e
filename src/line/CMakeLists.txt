kinemesh_library(line
  SOURCES
    elements.cpp
    equations.cpp
    equidistribution.cpp
    grading.cpp
    mesh_equation.cpp
    monitor.cpp
    sampling.cpp
    smoothing.cpp
    spots.cpp
    subcells.cpp
    system.cpp
  USES base coupled formula)
