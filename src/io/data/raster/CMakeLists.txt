kinemesh_library(raster USES io text)
