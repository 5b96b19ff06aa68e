kinemesh_library(problem USES base curvilinear formula grid)
