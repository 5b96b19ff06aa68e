kinemesh_library(plot3d USES io numpy text)
