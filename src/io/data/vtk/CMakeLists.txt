find_package(ZLIB REQUIRED)

kinemesh_library(vtk USES arrays io numpy text
  PRIVATE ZLIB::ZLIB)
