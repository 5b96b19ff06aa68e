kinemesh_library(pde USES linear problem)
