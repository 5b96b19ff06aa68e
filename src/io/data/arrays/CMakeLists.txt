kinemesh_library(arrays USES io text)
