# The libraries need no more than this, and so no SUNDIALS.
file(GLOB shared CONFIGURE_DEPENDS *.cpp)
list(FILTER shared EXCLUDE REGEX "/run\\.cpp$")
kinemesh_library(alternating SOURCES ${shared} alternating/*.cpp USES movers pde)

if(KINEMESH_PROGRAM)
  kinemesh_library(driver SOURCES run.cpp coupled/*.cpp USES alternating coupled)
endif()
