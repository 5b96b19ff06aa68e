kinemesh_python_tests(meshes PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
