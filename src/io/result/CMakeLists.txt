kinemesh_library(result USES io kernels PRIVATE kinemesh_hdf5)
