#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/command_line.hpp"

/// GNU OpenMP's threads wait by spinning for milliseconds, so two runs on the same cores would all
/// but stop each other. It reads this variable as it starts, which is later if it is linked in.
[[gnu::constructor(101)]] static void let_threads_wait_briefly() {
  if (std::getenv("OMP_WAIT_POLICY") == nullptr) setenv("GOMP_SPINCOUNT", "1000", 0);
}

int main(int argc, char* argv[]) {
#ifdef __GLIBC__
  // Or else the heap shrinks and grows in each step of a line, and its pages are cleared anew.
  mallopt(M_TOP_PAD, 8 << 20);
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
#endif
  return kinemesh::cli::run_command_line(argc, argv);
}
