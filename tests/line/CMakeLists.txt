kinemesh_test(line SOURCES solver_test.cpp USES coupled)
