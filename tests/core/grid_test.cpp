#include "grid/quality.hpp"
#include "grid/resampler.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

Planes resampled(const Planes& planes, Extent to, Filter filter) {
  const Array<> source = on_device(planes);
  const Array<> result("result", to, source.components());
  Resampler(source.extent(), to, source.components(), filter).apply(source, result);
  return on_host(result);
}

Quality quality_of(const Domain& domain, const Planes& mesh, const Planes& monitor) {
  return measure_quality(domain, with_ghosts(mesh), with_ghosts(monitor));
}

}  // namespace

TEST_CASE("Resampling keeps constants, makes no new extremes and commutes with reflection") {
  const Filter filter = GENERATE(Filter::tent, Filter::box, Filter::spline);
  const unsigned seed = GENERATE(range(0U, 25U));
  Random random(seed);
  const Extent from = random.extent(60);
  const Extent to = random.extent(60);
  CAPTURE(filter, from.nx(), from.ny(), to.nx(), to.ny());
  const Plane noise = random.plane(from, -1, 1);
  const Planes result = resampled({constant(from, 3), noise, noise.reverse()}, to, filter);
  CHECK(largest(result[0] - 3) < 1e-14);
  CHECK(largest(result[1]) <= largest(noise));
  CHECK(largest(result[1] - result[2].reverse()) < 1e-13);
  CHECK(distance(resampled({noise}, from, filter), {noise}) == 0);
}

TEST_CASE("The tent refines a bilinear function exactly") {
  Random random(GENERATE(range(0U, 10U)));
  const Extent from = random.extent(15);
  const Extent more = random.extent(40);
  const Extent to{from.nx() + more.nx(), from.ny() + more.ny()};
  const auto bilinear = [](Extent nodes) {
    const Planes mesh = even_mesh(Domain{}.with(nodes));
    return Planes{1 + 2 * mesh[0] - 3 * mesh[1] + 5 * mesh[0] * mesh[1]};
  };
  CHECK(distance(resampled(bilinear(from), to, Filter::tent), bilinear(to)) < 1e-13);
}

TEST_CASE("Halving a grid weighs by 1-2-1 with the tent, and by the trapezoid rule with the box") {
  Plane spike = constant({9, 3}, 0);
  spike.row(4) = 1;
  const auto halved = [&](Filter filter) -> Plane {
    return resampled({spike}, {5, 3}, filter)[0].col(1);
  };
  CHECK(largest(halved(Filter::tent) - Eigen::Array<double, 5, 1>(0, 0, 4, 0, 0) / 8) < 1e-15);
  CHECK(largest(halved(Filter::box) - Eigen::Array<double, 5, 1>(0, 1, 2, 1, 0) / 8) < 1e-15);
}

TEST_CASE("Quality") {
  const Domain domain{{-1, 2}, {3, 2.5}, {13, 8}};
  const Plane one = constant(domain.nodes, 1);

  SECTION("is 1 for a uniform mesh under a constant monitor") {
    const Quality quality = quality_of(domain, even_mesh(domain), isotropic(7 * one));
    CHECK(quality.min_jacobian == Approx(1).epsilon(1e-12));
    CHECK(quality.equidistribution == Approx(1).epsilon(1e-12));
    CHECK(quality.alignment == Approx(1).epsilon(1e-12));
  }
  SECTION("sees cells of the wrong shape") {
    const Quality quality = quality_of(domain, even_mesh(domain), {3 * one, 0 * one, one});
    CHECK(quality.equidistribution == Approx(1));
    CHECK(quality.alignment == Approx((3 + 1 / 3.0) / 2));
  }
  SECTION("sees cells of the wrong size") {
    const Domain halves = Domain{}.with({3, 3});
    Planes mesh = even_mesh(halves);
    mesh[0].row(1) = 0.25;
    const Quality quality = quality_of(halves, mesh, isotropic(constant(halves.nodes, 1)));
    CHECK(quality.min_jacobian == Approx(0.5));
    CHECK(quality.equidistribution == Approx(std::sqrt((0.5 * 0.5 + 1.5 * 1.5) / 2)));
  }
  SECTION("finds the worst corner") {
    const Planes mesh = Random(GENERATE(range(0U, 10U))).mesh(domain);
    CHECK(quality_of(domain, mesh, isotropic(one)).min_jacobian ==
          Approx(least_jacobian(mesh) / least_jacobian(even_mesh(domain))));
  }
  SECTION("sees a fold in a cell whose area is still positive") {
    Planes mesh = even_mesh(domain);
    mesh[0](5, 3) += 0.7 * (mesh[0](6, 3) - mesh[0](5, 3));
    mesh[1](5, 3) += 0.7 * (mesh[1](5, 4) - mesh[1](5, 3));
    CHECK(quality_of(domain, mesh, isotropic(one)).min_jacobian == Approx(-0.4));
  }
}

}  // namespace kinemesh::test
