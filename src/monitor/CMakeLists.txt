kinemesh_library(monitor USES problem)
