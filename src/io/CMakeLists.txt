find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
set(HDF5_PREFER_PARALLEL ${KINEMESH_MPI})
find_package(HDF5 REQUIRED COMPONENTS C HL)
if(KINEMESH_MPI)
  if(NOT HDF5_IS_PARALLEL)
    message(FATAL_ERROR "KINEMESH_MPI needs a parallel HDF5; on Debian, libhdf5-openmpi-dev")
  endif()
  target_compile_definitions(HDF5::HDF5 INTERFACE KINEMESH_MPI)
  target_link_libraries(HDF5::HDF5 INTERFACE MPI::MPI_CXX)
endif()

kinemesh_library(io   output_lock.cpp pending_file.cpp
    planar.cpp
    printable.cpp
    size_guard.cpp
    usable_memory.cpp
    xml.cpp
  USES base)
target_link_libraries(kinemesh_io PUBLIC pugixml::pugixml)

foreach(folder result data export case picture)
  add_subdirectory(${folder})
endforeach()
