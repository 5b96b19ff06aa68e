find_package(tomlplusplus 3.3 REQUIRED)

kinemesh_library(case USES data movers
  PRIVATE tomlplusplus::tomlplusplus)
