kinemesh_python_tests(accuracy PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
