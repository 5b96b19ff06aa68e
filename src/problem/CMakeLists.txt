# The tables of methods and monitors point to factories in later folders.
kinemesh_library(problem USES base curvilinear formula grid PRIVATE kinemesh_monitor kinemesh_movers Eigen3::Eigen)
