#define CATCH_CONFIG_RUNNER

#include "kernels/core/runtime.hpp"
#include "tests/support/catch.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): Catch2 catches what tests throw
int main(int argc, char* argv[]) {
  const kinemesh::Runtime runtime;
  return Catch::Session().run(argc, argv);
}
