kinemesh_library(linear USES base kernels
  PRIVATE Eigen3::Eigen)
