pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

kinemesh_library(numpy USES arrays
  PRIVATE PkgConfig::libzip)
