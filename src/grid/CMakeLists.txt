kinemesh_library(grid USES base kernels)
