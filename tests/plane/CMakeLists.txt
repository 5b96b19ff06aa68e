kinemesh_test(plane SOURCES system_test.cpp USES coupled)
