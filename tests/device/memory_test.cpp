// Arrays whose bytes no int can count, and the memory of the incomplete factors.
#include <cstdio>
#include <string>

#include "io/size_guard.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/linear/ilu.hpp"
#include "kinemesh/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/launch_log.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace kinemesh {
namespace {

/// Fresh pages would be zero even if nothing cleared them.
void soil_new_memory([[maybe_unused]] bool soils) {
#ifdef __GLIBC__
  mallopt(M_PERTURB, soils ? 1 : 0);
#endif
}

TEST_CASE("an array of over 4 GiB starts as zeros") {
  constexpr std::size_t piece = (std::size_t{1} << 22) + 1;
  constexpr std::size_t size = 1025 * piece;
  if (usable_memory() < 3.0 * size) {
    std::puts("skipped 'an array of 4 GiB needs 13 GB of memory'");
    return;
  }
  soil_new_memory(true);
  const std::shared_ptr<void> array = memory::allocate("large", size);
  soil_new_memory(false);
  const std::string zeros(piece, 0);
  std::string values(piece, 1);
  int soiled = 0;
  for (std::size_t first = 0; first < size; first += piece) {
    memory::copy_to_host(values.data(), static_cast<const char*>(array.get()) + first, piece);
    soiled += values != zeros;
  }
  CHECK(soiled == 0);
}

TEST_CASE("the incomplete factors take the work space that they announce") {
  const Extent nodes = GENERATE(values<Extent>({{300, 150}, {600, 20}, {60, 200}}));
  const Array<> identity("identity", nodes, stencil_points);
  kernels::fill(1, identity.slice(point(0, 0)));
  kernels::IncompleteLu factors(nodes);
  const LaunchLog log;
  factors.factor(identity);
  CHECK(1.0 * log.largest_allocation / nodes.count() ==
        Approx(kernels::IncompleteLu::work_bytes(nodes)).epsilon(0.05));
}

TEST_CASE("the incomplete factors refuse more entries than an int counts") {
  CHECK_THROWS_AS(kernels::IncompleteLu({16'000, 16'000}), InputError);
}

}  // namespace
}  // namespace kinemesh
