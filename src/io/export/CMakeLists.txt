kinemesh_library(export USES io result vtk)
