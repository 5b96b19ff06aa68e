pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)

kinemesh_library(picture USES io)
target_link_libraries(kinemesh_picture PUBLIC PkgConfig::cairo)
