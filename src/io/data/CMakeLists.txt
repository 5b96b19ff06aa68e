pkg_check_modules(netcdf REQUIRED IMPORTED_TARGET netcdf)

kinemesh_library(data
  SOURCES
    coordinate_choice.cpp
    coverage.cpp
    foreign.cpp
    formats.cpp
    grid_file.cpp
    hdf5_field.cpp
    lattice.cpp
    longitudes.cpp
    missing.cpp
    netcdf_field.cpp
    placement.cpp
    result_field.cpp
    samples_file.cpp
    sites.cpp
    table_field.cpp
  USES arrays io numpy plot3d raster result table text vtk
  PRIVATE ${HDF5_HL_LIBRARIES} HDF5::HDF5 PkgConfig::netcdf)
