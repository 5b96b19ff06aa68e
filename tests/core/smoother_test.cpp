#include "monitor/smoother.hpp"

#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

/// Passes of (1, 2, 1)/4 along i, with (1, 1)/2 at the ends.
Plane passes_along_i(Plane u, int passes) {
  const Eigen::Index gaps = u.rows() - 1;
  for (int pass = 0; pass < passes; ++pass) {
    const Plane means = (u.topRows(gaps) + u.bottomRows(gaps)) / 2;
    u << means.row(0), (means.topRows(gaps - 1) + means.bottomRows(gaps - 1)) / 2,
        means.row(gaps - 1);
  }
  return u;
}

Plane true_passes(const Plane& u, int along_i, int along_j) {
  return passes_along_i(passes_along_i(u, along_i).transpose(), along_j).transpose();
}

Planes smoothed(const Planes& planes, double along_i, double along_j) {
  const Array<> monitor = on_device(planes);
  Smoother(monitor.extent(), Triple{along_i, along_j}).apply(monitor);
  return on_host(monitor);
}

}  // namespace

TEST_CASE("A few passes are exactly those of the 1-2-1 filter") {
  const int passes = GENERATE(0, 1, 4, 7, 8);
  Random random(passes);
  const Extent nodes = random.extent(30);
  CAPTURE(passes, nodes.nx(), nodes.ny());
  Planes monitor(tensor_components);
  for (Plane& plane : monitor) plane = random.plane(nodes, -1, 1);
  const Planes result = smoothed(monitor, passes, passes);
  for (int c = 0; c < tensor_components; ++c) {
    CHECK(largest(result[c] - true_passes(monitor[c], passes, passes)) < 1e-14);
  }
}

TEST_CASE("Wide smoothing is close to as many true passes") {
  const auto [along_i, along_j] = GENERATE(table<int, int>(
      {{9, 9}, {16, 16}, {64, 64}, {300, 300}, {2000, 2000}, {100, 4}, {0, 50}, {20, 500}}));
  const Extent nodes = GENERATE(values<Extent>({{81, 81}, {50, 67}}));
  CAPTURE(along_i, along_j, nodes.nx(), nodes.ny());
  const Planes mesh = even_mesh(Domain{}.with(nodes));
  const Planes monitor{(-(50 * (mesh[0] + 0.5 * mesh[1] - 0.7)).square()).exp(),
                       (-30 * mesh[1]).exp(), (mesh[0] + mesh[1] > 0.8).cast<double>()};
  const Planes result = smoothed(monitor, along_i, along_j);
  const double limit = along_i < 2000 ? 0.03 : 0.06;  // the widest leaves a grid of three cells
  for (int c = 0; c < tensor_components; ++c) {
    CAPTURE(c);
    const Plane expected = true_passes(monitor[c], along_i, along_j);
    CHECK(largest(result[c] - expected) < limit * largest(expected));
  }
}

TEST_CASE("Each pass, or part of one, adds half a squared cell to the variance") {
  const double passes = GENERATE(0.5, 2.5, 8.5, 30.0, 250.0);
  CAPTURE(passes);
  const Domain domain{{-100, 0}, {100, 1}, {201, 3}};
  const Plane x = even_mesh(domain)[0];
  const Plane bell = (-x.square() / 50).exp();
  const auto variance = [&](const Plane& u) { return (x.square() * u).sum() / u.sum(); };
  const Plane result = smoothed(isotropic(bell), passes, 0)[0];
  CHECK(variance(result) - variance(bell) == Approx(passes / 2).epsilon(0.05));
}

TEST_CASE("Any smoothing keeps a monitor positive definite and within its bounds") {
  Random random(GENERATE(range(0U, 30U)));
  const Extent nodes = random.extent(50);
  const double along_i = std::pow(10, random.between(-1, 6));
  const double along_j = std::pow(10, random.between(-1, 6));
  CAPTURE(nodes.nx(), nodes.ny(), along_i, along_j);
  const Plane a = random.plane(nodes, -1, 1).cube() * 30;
  const Plane b = random.plane(nodes, -1, 1).cube() * 30;
  const Planes g = smoothed({1 + a * a, a * b, 1 + b * b}, along_i, along_j);
  CHECK(g[0].minCoeff() >= 1);
  CHECK(largest(g[0]) <= largest(1 + a * a));
  CHECK((g[0] * g[2] - g[1] * g[1]).minCoeff() >= 1);
}

}  // namespace kinemesh::test
