pkg_check_modules(netcdf REQUIRED IMPORTED_TARGET netcdf)

foreach(folder text arrays numpy table plot3d raster vtk)
  add_subdirectory(${folder})
endforeach()

kinemesh_library(data USES arrays io numpy plot3d raster result table text vtk
  PRIVATE kinemesh_hdf5 PkgConfig::netcdf)
