kinemesh_python_tests(cli)
