find_package(Iconv REQUIRED)

kinemesh_library(text USES base
  PRIVATE Iconv::Iconv)
