kinemesh_library(formula USES base grid kernels)
set_source_files_properties(host_program.cpp PROPERTIES COMPILE_OPTIONS "${kinemesh_simd_flags}")
