#include <sstream>

#include "io/data/raster/raster.hpp"
#include "tests/fuzz/fuzzer.hpp"

void kinemesh::test::consume(std::string_view bytes) {
  try_samples([&](int dimensions) {
    std::istringstream input{std::string(bytes)};
    Notes notes;
    return raster::read_samples(input, {}, dimensions, notes);
  });
}
