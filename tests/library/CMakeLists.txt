# The examples of examples/library, and the Python package.
foreach(example explicit_solver functor)
  add_test(NAME example_${example} COMMAND ${example})
  set_tests_properties(example_${example} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

if(KINEMESH_PYTHON)
  kinemesh_python_tests(library PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
