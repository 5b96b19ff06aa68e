kinemesh_library(curvilinear USES base formula grid kernels
  PRIVATE Eigen3::Eigen)
