kinemesh_library(result USES io kernels
  PRIVATE HDF5::HDF5)
