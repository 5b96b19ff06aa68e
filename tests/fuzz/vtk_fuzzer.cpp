#include <sstream>

#include "io/data/vtk/vtk.hpp"
#include "io/planar.hpp"
#include "tests/fuzz/fuzzer.hpp"

void kinemesh::test::consume(std::string_view bytes) {
  const char* datasets[] = {"u", "v:1", "pressure"};
  const Selection selection{"", datasets[bytes.size() % 3]};
  try_grid([&] {
    std::istringstream input{std::string(bytes)};
    return simplest_form(vtk::read_grid(input, selection));
  });
  try_samples([&](int dimensions) {
    std::istringstream input{std::string(bytes)};
    return vtk::read_samples(input, selection, dimensions);
  });
}
