kinemesh_test(case
  SOURCES
    errors_test.cpp
    jacobian_test.cpp
    limits_test.cpp
    overrides_test.cpp
    reading_test.cpp
    round_trip_test.cpp
    tables_test.cpp
  USES case pde)
