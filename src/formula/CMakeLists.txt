kinemesh_library(formula USES base grid kernels)
