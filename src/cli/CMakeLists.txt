find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

kinemesh_library(cli USES case driver export kernels picture ranks result
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(kinemesh main.cpp)
target_link_libraries(kinemesh PRIVATE kinemesh_cli)
set_target_properties(kinemesh PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
