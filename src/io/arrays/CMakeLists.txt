kinemesh_library(arrays
  SOURCES
    auxiliaries.cpp
    axis_names.cpp
    candidates.cpp
    cells.cpp
    choice.cpp
    conventions.cpp
    flat_map.cpp
    hints.cpp
    meaning.cpp
    orientation.cpp
    packing.cpp
    select.cpp
  USES io text)
