kinemesh_test(core
  SOURCES
    differences_test.cpp
    grid_test.cpp
    halo_test.cpp
    linear_test.cpp
    monitor_test.cpp
    mover_test.cpp
    paths_test.cpp
    smoother_test.cpp
    solid_test.cpp
    stepper_test.cpp
  USES formula grid linear monitor movers pde
  PRIVATE Eigen3::Eigen)
