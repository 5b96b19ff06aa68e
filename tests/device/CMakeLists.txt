# Only the checking build needs it, but the linter asks every build how to compile it.
kinemesh_library(planted_faults SOURCES planted_faults.cpp USES kernels)
kinemesh_compile_kernels(kinemesh_planted_faults)
set_target_properties(kinemesh_planted_faults PROPERTIES EXCLUDE_FROM_ALL ON)

if(KINEMESH_CHECKED)
  kinemesh_test(device SOURCES checks_test.cpp USES api case driver planted_faults)
else()
  kinemesh_test(device SOURCES launches_test.cpp memory_test.cpp USES case driver io launch_log)
endif()
