// The checking build catches each planted fault, and finds none in the product.

#include "driver/run.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kinemesh/mover.hpp"
#include "tests/device/planted_faults.hpp"
#include "tests/device/problems.hpp"
#include "tests/support/catch.hpp"

using namespace kinemesh;

namespace {

Array<> ones() {
  Array<> array("ones", {5, 4});
  kernels::fill(1, array);
  return array;
}

}  // namespace

TEST_CASE("host code may not touch a device array") {
  const Array<> array = ones();
  CHECK_THROWS_WITH(array(1, 1), Contains("host code touches the device array ones"));
}

TEST_CASE("a mirror may not be read before the array is copied to it") {
  const Array<> array = ones();
  Mirror<const double> mirror(array);
  mirror.pull();
  CHECK(*mirror.row(2) == 1);
  kernels::fill(2, array);
  CHECK_THROWS_WITH(mirror.row(2), Contains("read before its array is copied"));
  mirror.pull();
  CHECK(*mirror.row(2) == 2);
}

TEST_CASE("no kernel may run before a changed mirror is copied back") {
  const Array<> array = ones();
  Mirror<double> mirror(array);
  mirror.pull();
  *mirror.row_to_write(2) = 7;
  CHECK_THROWS_WITH(kernels::bounds(array),
                    Contains("algebra::bounds runs before a changed mirror"));
  mirror.push();
  CHECK(kernels::bounds(array).highest == 7);
}

TEST_CASE("a kernel's result may not depend on the order of its iterations") {
  CHECK_THROWS_WITH(testing::running_sum(ones()), Contains("running_sum") && Contains("order"));
  CHECK_THROWS_WITH(testing::last_one_wins(ones()), Contains("last_one_wins") && Contains("order"));
}

TEST_CASE("a kernel may not reach past the ghosts") {
  CHECK_THROWS_WITH(testing::read_past_ghosts(ones(), ones()), Contains("reaches outside ones"));
}

TEST_CASE("every method passes the checks") {
  Observer observer;
  for (const Problem& problem : testing::every_method()) CHECK(run(problem, observer).succeeded());
}

TEST_CASE("the library's mover passes the checks") {
  std::vector<double> x{0, 1, 3, 0, 1, 3, 0, 1, 3};
  const std::vector<double> y{2, 2, 2, 1, 1, 1, 0, 0, 0};
  const std::vector<double> zero(9, 0.0);
  std::vector<double> u{1, 2, 4, 1, 2, 4, 1, 2, 4};
  MoverOptions options;
  options.monitor = "tensor";
  MeshMover mover({{x.data(), 3, 3}, {y.data(), 3, 3}}, options);
  mover.step(1, {{u.data(), 3, 3}, {zero.data(), 3, 3}, {u.data(), 3, 3}});
  mover.remap({{u.data(), 3, 3}}, true);
  CHECK(mover.quality().min_jacobian > 0);
}
