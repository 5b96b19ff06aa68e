# A native build of the command starts sooner. Most of a start went to loading what few runs need:
# the libraries for pictures and data files, and HDF5's for the network. Packages keep them all,
# since a package manager finds what to install by them.

# Sets `result` to HDF5's archives and what they need, if there are any.
function(kinemesh_find_hdf5_archives result)
  set(archives)
  foreach(library IN LISTS HDF5_HL_LIBRARIES HDF5_LIBRARIES)
    if(library MATCHES "(.*/libhdf5[^/.]*)\\.so")
      set(library ${CMAKE_MATCH_1}.a)
    endif()
    if(NOT EXISTS "${library}")
      return()
    endif()
    list(APPEND archives ${library})
  endforeach()
  set(${result} ${archives} PARENT_SCOPE)
endfunction()

# MPI and a GPU take far longer to start than all that.
if(KINEMESH_NATIVE AND NOT KINEMESH_MPI AND NOT Kokkos_DEVICES MATCHES "CUDA|HIP"
   AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(kinemesh_starts_quickly ON CACHE INTERNAL "")
  kinemesh_find_hdf5_archives(archives)
else()
  set(kinemesh_starts_quickly OFF CACHE INTERNAL "")
endif()

# HDF5, from its archives for a program with the property KINEMESH_STARTS_QUICKLY.
add_library(kinemesh_hdf5 INTERFACE)
if(archives)
  set(is_quick $<BOOL:$<TARGET_PROPERTY:KINEMESH_STARTS_QUICKLY>>)
  target_link_libraries(kinemesh_hdf5 INTERFACE "$<${is_quick}:${archives}>")
endif()
target_link_libraries(kinemesh_hdf5 INTERFACE ${HDF5_HL_LIBRARIES} HDF5::HDF5)
