#include <sstream>

#include "io/data/table/table.hpp"
#include "tests/fuzz/fuzzer.hpp"

void kinemesh::test::consume(std::string_view bytes) {
  const char* datasets[] = {"", "", "u", "3"};
  try_samples([&](int dimensions) {
    std::istringstream input{std::string(bytes)};
    Notes notes;
    return table::read(input, datasets[bytes.size() % 4], dimensions, notes).samples;
  });
}
