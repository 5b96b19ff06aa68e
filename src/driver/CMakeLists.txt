# The runs in which a mover and a stepper take turns; the library needs no more.
kinemesh_library(stages
  SOURCES
    adapt.cpp
    evolve.cpp
    limitations.cpp
    materials.cpp
    oscillations.cpp
    pace_review.cpp
    plane/alternation.cpp
    plane/errors.cpp
    plane/known_monitor.cpp
    plane/mesh_pace.cpp
    plane/moved_mesh.cpp
    plane/snapshot.cpp
    plane/step_size.cpp
    plane/wall_values.cpp
    run_context.cpp
    runaway.cpp
    supply.cpp
    switches.cpp
    thin_domain.cpp
    timetable.cpp
  USES base curvilinear formula grid kernels monitor movers pde)

if(KINEMESH_PROGRAM)
  kinemesh_library(driver
    SOURCES
      line/evolution.cpp
      line/first_mesh.cpp
      plane/coupled_start.cpp
      plane/coupling.cpp
      run.cpp
    USES line plane stages)
endif()
