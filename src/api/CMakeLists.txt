kinemesh_library(api USES alternating ranks)
