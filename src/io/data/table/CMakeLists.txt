kinemesh_library(table USES arrays text)
