#include <sstream>

#include "io/data/plot3d/plot3d.hpp"
#include "io/planar.hpp"
#include "tests/fuzz/fuzzer.hpp"

void kinemesh::test::consume(std::string_view bytes) {
  const Selection selection{"", "2", 1};
  try_grid([&] {
    std::istringstream input{std::string(bytes)};
    return simplest_form(plot3d::read_grid(input, selection));
  });
  try_samples([&](int dimensions) {
    std::istringstream input{std::string(bytes)};
    return plot3d::read_samples(input, selection, dimensions);
  });
}
