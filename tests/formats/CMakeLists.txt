kinemesh_python_tests(formats PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli)
# Shows a missing XDMF reader in CTest's summary, where it would otherwise count as a pass.
set_tests_properties(formats_xdmf PROPERTIES SKIP_REGULAR_EXPRESSION "needs VTK from PyPI")
