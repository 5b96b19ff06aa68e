#include <cstdlib>

#include "cli/command_line.hpp"

/// GNU OpenMP's threads wait by spinning for milliseconds, so two runs on the same cores would all
/// but stop each other. It reads this variable as it starts, which is later if it is linked in.
[[gnu::constructor(101)]] static void let_threads_wait_briefly() {
  if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "1000", 0);
}

int main(int argc, char* argv[]) { return kinemesh::cli::run_command_line(argc, argv); }
