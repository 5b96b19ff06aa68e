#include "tests/fuzz/fuzzer.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "io/data/arrays/orientation.hpp"
#include "io/size_guard.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {

/// So small that a reader which allocates before it asks meets libFuzzer's limit.
double usable_memory() { return 1e6; }

namespace test {
namespace {

void allow_refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    require(*error.what() != '\0', "a refusal names its cause");
  }
}

bool all_finite(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

void check(const Samples& samples, int dimensions) {
  const std::size_t count = samples.extent.count();
  require(samples.extent.dimensions() == dimensions, "the samples have those dimensions");
  require(samples.values.size() == count, "each node has a value");
  require(samples.points.empty() || samples.points.size() == dimensions * count,
          "each node has a point, or none has");
  require(all_finite(samples.points), "the points are finite");
  for (int axis = 0; axis < dimensions; ++axis) {
    const std::vector<double>& along = samples.axes[axis];
    require(samples.extent[axis] > 1, "there are two values each way");
    require(along.empty() || static_cast<int>(along.size()) == samples.extent[axis],
            "an axis is as long as the samples");
    require(all_finite(along) && std::is_sorted(along.begin(), along.end(), std::less_equal<>()),
            "an axis ascends");
  }
}

}  // namespace

void require(bool promise, const char* what) {
  if (!promise) throw std::logic_error(what);
}

void try_grid(const std::function<GridNodes()>& read) {
  allow_refusal([&] {
    const GridNodes grid = read();
    const std::size_t count = grid.extent.count();
    require(grid.coordinates.size() == (grid.extent.is_solid() ? 3 : 2) * count,
            "each node has its coordinates");
    require(all_finite(grid.coordinates), "the coordinates are finite");
    require(grid.blanked.empty() || grid.blanked.size() == count, "each node has a mark, or none");
  });
}

void try_samples(const std::function<Samples(int dimensions)>& read) {
  for (const int dimensions : {1, 2, 3}) {
    allow_refusal([&] {
      Samples samples = read(dimensions);
      make_axes_ascend(samples);
      check(samples, dimensions);
    });
  }
}

}  // namespace test
}  // namespace kinemesh

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace kinemesh::test;
  allow_refusal([&] { consume({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
