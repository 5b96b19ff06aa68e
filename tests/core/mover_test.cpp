#include "movers/mover.hpp"

#include "kernels/core/algebra.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

using Density = Plane (*)(const Planes& mesh);

/// Its ridge meets two walls at an angle.
Plane ridge(const Planes& mesh) { return 1 + 4 * (-20 * (mesh[0] - mesh[1] - 0.4).square()).exp(); }

Plane ramp(const Planes& mesh) { return 1 + 2 * mesh[0]; }

MoverRequest request_for(Extent nodes) { return {{{0, 0}, {2, 1}, nodes}, {}, {}}; }

Target target_of(Density density) {
  Target target;
  target.monitor_for = [density](Extent /*nodes*/) -> MonitorFunction {
    return [density](ConstField mesh, Field monitor) {
      kernels::copy(on_device(isotropic(density(on_host(mesh)))), monitor);
    };
  };
  return target;
}

void check_valid(const Planes& mesh, const Domain& domain) {
  CHECK(least_jacobian(mesh) > 0);
  CHECK(largest(mesh[0].topRows(1) - domain.lower[0]) == 0);
  CHECK(largest(mesh[0].bottomRows(1) - domain.upper[0]) == 0);
  CHECK(largest(mesh[1].leftCols(1) - domain.lower[1]) == 0);
  CHECK(largest(mesh[1].rightCols(1) - domain.upper[1]) == 0);
}

Planes steady_mesh(const MoverRequest& request, Density density) {
  const auto mover = make_mover(request);
  CHECK(mover->adapt(target_of(density)).end == Adaptation::End::steady);
  Planes mesh = on_host(mover->mesh());
  check_valid(mesh, request.domain);
  return mesh;
}

/// From the mesh on which the integral of the ramp, x + x^2, rises evenly.
double distance_from_ramp(const MoverRequest& request) {
  Planes exact = even_mesh(request.domain);
  exact[0] = (0.25 + 3 * exact[0]).sqrt() - 0.5;
  return distance(steady_mesh(request, ramp), exact);
}

}  // namespace

TEST_CASE("A density in one direction gives the spacing 1/density") {
  MoverRequest request = request_for({41, 7});
  request.smoothing.passes = {0, 0};
  request.settings.boundary = GENERATE(WallNodes::slide, WallNodes::orthogonal);
  request.settings.control = GENERATE(StepControl::adaptive, StepControl::paper);
  CAPTURE(request.settings.boundary, request.settings.control);
  const double coarse = distance_from_ramp(request);
  request.domain.nodes = request.domain.nodes.resized(0, 81);
  const double fine = distance_from_ramp(request);
  CHECK(fine < 0.005);
  CHECK(coarse / fine > 1.8);  // upwinding makes the mesh first order
}

TEST_CASE("The steady mesh does not depend on the way there") {
  MoverRequest request = request_for({22, 15});
  request.settings.boundary = GENERATE(WallNodes::slide, WallNodes::fixed, WallNodes::orthogonal);
  CAPTURE(request.settings.boundary);
  const Planes expected = steady_mesh(request, ridge);
  REQUIRE(distance(expected, even_mesh(request.domain)) > 0.1);

  SECTION("by any control, solver and balance") {
    MoverSettings& settings = request.settings;
    settings.control = GENERATE(StepControl::adaptive, StepControl::paper);
    settings.solver = GENERATE(MeshSolver::multigrid, MeshSolver::ilu);
    settings.balance = GENERATE(Balance::coefficients, Balance::determinant);
    CAPTURE(settings.control, settings.solver, settings.balance);
    CHECK(distance(steady_mesh(request, ridge), expected) < 1e-4);
  }
  SECTION("by steps in time") {
    const auto mover = make_mover(request);
    for (int step = 0; step < 80; ++step) {
      mover->propose(with_ghosts(isotropic(ridge(on_host(mover->mesh())))), request.settings.tau);
      mover->accept();
    }
    CHECK(distance(on_host(mover->mesh()), expected) < 1e-4);
  }
}

TEST_CASE("Wall nodes slide, stay, or keep the mesh lines orthogonal") {
  MoverRequest request = request_for({22, 15});
  const Planes even = even_mesh(request.domain);
  const auto measure = [&](WallNodes walls) {
    request.settings.boundary = walls;
    const Planes mesh = steady_mesh(request, ridge);
    const Plane& x = mesh[0];
    const Plane& y = mesh[1];
    const double slid = std::max({largest((x - even[0]).col(0)), largest((x - even[0]).col(14)),
                                  largest((y - even[1]).row(0)), largest((y - even[1]).row(21))});
    const double slant = std::max({largest(x.col(1) - x.col(0)), largest(x.col(13) - x.col(14)),
                                   largest(y.row(1) - y.row(0)), largest(y.row(20) - y.row(21))});
    return std::pair(slid, slant);
  };
  const auto [sliding, sliding_slant] = measure(WallNodes::slide);
  CHECK(sliding > 0.1);
  CHECK(sliding_slant > 0.01);
  CHECK(measure(WallNodes::fixed).first < 1e-15);
  CHECK(measure(WallNodes::orthogonal).second < 1e-6);
}

TEST_CASE("Only the balance by coefficients makes the pace free of the monitor's size") {
  MoverRequest request = request_for({15, 11});
  request.settings.boundary = WallNodes::fixed;
  const Planes even = even_mesh(request.domain);
  const auto travel = [&](Balance balance, double size) {
    request.settings.balance = balance;
    const auto mover = make_mover(request);
    const Array<> monitor = with_ghosts(isotropic(size * ridge(even)));
    return distance(on_host(mover->propose(monitor, 1e-5 * request.settings.tau)), even);
  };
  CHECK(travel(Balance::coefficients, 1) / travel(Balance::coefficients, 10) == Approx(1));
  // Huang (9) has the inverse of G, over the root of its determinant.
  CHECK(travel(Balance::determinant, 1) / travel(Balance::determinant, 10) ==
        Approx(100).epsilon(0.02));
}

TEST_CASE("Any coarsening factor gives nearly the mesh of one level") {
  MoverRequest request = request_for({62, 24});  // 61 and 23 cells
  request.smoothing.passes = {0, 0};
  request.settings.coarsening = GENERATE(2, 3, 4, 7);
  CAPTURE(request.settings.coarsening);
  const double coarse_cell = 2.0 * request.settings.coarsening / 61;
  CHECK(distance_from_ramp(request) < 0.3 * coarse_cell);
  steady_mesh(request, ridge);
}

TEST_CASE("A proposal changes nothing until it is accepted") {
  MoverRequest request = request_for({18, 13});
  request.settings.coarsening = GENERATE(1, 3);
  const auto mover = make_mover(request);
  const Planes start = on_host(mover->mesh());
  const Array<> monitor = with_ghosts(isotropic(ridge(start)));
  const Planes proposal = on_host(mover->propose(monitor, 0.01));
  REQUIRE(distance(proposal, start) > 0.01);
  mover->propose(with_ghosts(isotropic(ramp(start))), 0.5);
  CHECK(distance(on_host(mover->mesh()), start) == 0);
  mover->propose(monitor, 0.01);
  mover->accept();
  CHECK(distance(on_host(mover->mesh()), proposal) == 0);
}

TEST_CASE("No monitor tangles the mesh, at the end of a step or on the way") {
  const unsigned seed = GENERATE(range(0U, 24U));
  Random random(seed);
  const Extent more = random.extent(20);
  MoverRequest request{{{-0.3, 0.1}, {0.4, 1.7}, {more.nx() + 4, more.ny() + 4}}, {}, {}};
  request.settings.boundary = static_cast<WallNodes>(seed % 3);
  request.settings.coarsening = 1 + static_cast<int>(seed / 8);
  CAPTURE(seed);
  const auto mover = make_mover(request);
  for (int step = 0; step < 6; ++step) {
    const Plane a = 10 * random.plane(request.domain.nodes, -1, 1).pow(9);
    const Plane b = 10 * random.plane(request.domain.nodes, -1, 1).pow(9);
    const Planes from = on_host(mover->mesh());
    const Planes to = on_host(mover->propose(with_ghosts({1 + a * a, a * b, 1 + b * b}),
                                             std::pow(10, random.between(-4, 0))));
    check_valid(to, request.domain);
    CHECK(least_jacobian({(from[0] + to[0]) / 2, (from[1] + to[1]) / 2}) > 0);
    mover->accept();
  }
}

TEST_CASE("An adaptation says why it ended early") {
  MoverRequest request = request_for({15, 11});
  request.settings.control = GENERATE(StepControl::adaptive, StepControl::paper);
  request.settings.max_steps = 3;
  Target target = target_of(ridge);
  const Adaptation spent = make_mover(request)->adapt(target);
  CHECK(spent.end == Adaptation::End::out_of_steps);
  CHECK(spent.steps == 3);
  target.proceed = [](double /*share*/) { return false; };
  CHECK(make_mover(request)->adapt(target).end == Adaptation::End::interrupted);
}

}  // namespace kinemesh::test
