#include "monitor/monitor.hpp"

#include "kinemesh/error.hpp"
#include "tests/core/support.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

const Domain domain{{-1, 0}, {2, 2}, {31, 24}};
const Plane one = constant(domain.nodes, 1);

MonitorSettings of_kind(const std::string& kind, double beta = 0.5) {
  MonitorSettings settings;
  settings.kind = kind;
  settings.beta = beta;
  return settings;
}

Planes monitor_of(const MonitorSettings& settings, const Planes& mesh, const Planes& fields) {
  std::vector<std::string> names{"u", "v"};
  names.resize(fields.size());
  const Array<> tensor("tensor", domain.nodes, tensor_components);
  make_monitor({settings, domain, names})
      ->evaluate({0.25, with_ghosts(mesh), with_ghosts(fields)}, tensor);
  return on_host(tensor);
}

/// The larger first.
Planes eigenvalues(const Planes& g) {
  const Plane radius = (((g[0] - g[2]) / 2).square() + g[1].square()).sqrt();
  return {(g[0] + g[2]) / 2 + radius, (g[0] + g[2]) / 2 - radius};
}

/// The tensor with these eigenvalues along (0.6, 0.8) and across it.
Planes oblique(const Plane& along, const Plane& across) {
  return {0.36 * along + 0.64 * across, 0.48 * (along - across), 0.64 * along + 0.36 * across};
}

Plane front(const Planes& mesh) { return (6 * (mesh[0] - mesh[1].square() / 2)).tanh(); }

Plane inner(const Plane& plane) { return plane.block(2, 2, plane.rows() - 4, plane.cols() - 4); }

}  // namespace

TEST_CASE("A plane field gives each kind its eigenvalues, on any mesh") {
  const Planes mesh = Random(1).mesh(domain);
  const auto [kind, power] =
      GENERATE(table<std::string, double>({{"arclength", 0}, {"winslow", 1}, {"harmonic", -1}}));
  CAPTURE(kind);
  MonitorSettings settings = of_kind(kind);
  settings.alpha = 2;
  const Plane first = std::sqrt(1 + 2 * 25) * one;
  CHECK(distance(monitor_of(settings, mesh, {3 * mesh[0] + 4 * mesh[1]}),
                 oblique(first, first.pow(power))) < 1e-11);
}

TEST_CASE("Beta is the features' share of the integral of the first eigenvalue") {
  const std::string kind = GENERATE("arclength", "winslow", "harmonic");
  const double beta = GENERATE(0.0, 0.2, 0.5, 0.9);
  const bool indicated = GENERATE(false, true);
  CAPTURE(kind, beta, indicated);
  const Planes mesh = Random(2).mesh(domain);
  MonitorSettings settings = of_kind(kind, beta);
  if (indicated) settings.indicator = formula("u_x^2 + u_y^2");
  const Plane first = eigenvalues(monitor_of(settings, mesh, {front(mesh)}))[0];
  CHECK(1 - domain.area() / integral(mesh, first) == Approx(beta).margin(0.01));
}

TEST_CASE("The Hessian monitor") {
  SECTION("is the optimal one for a quadratic field") {
    // G = det(M)^(-1/12) M^(1/2) with M = (I + c H^2)^(1/2), so G^4 det(G) = I + c H^2.
    const Planes mesh = even_mesh(domain);
    const Plane along = 0.6 * mesh[0] + 0.8 * mesh[1];
    const Plane across = 0.8 * mesh[0] - 0.6 * mesh[1];
    const Planes g = monitor_of(of_kind("hessian"), mesh, {along.square() - across.square() / 3});
    const Planes lambda = eigenvalues(g);
    CHECK(largest(inner(g[1] - oblique(lambda[0], lambda[1])[1])) < 1e-9);
    const auto curvature = [&](int n) -> Plane {
      return inner(lambda[n].pow(4) * lambda[0] * lambda[1] - 1).sqrt();
    };
    CHECK(largest(curvature(0) / curvature(1) - 3) < 1e-8);
  }
  SECTION("has a determinant whose mean is 1/(1 - beta)") {
    const double beta = GENERATE(0.0, 0.3, 0.75);
    const Planes mesh = Random(3).mesh(domain);
    const Planes lambda = eigenvalues(monitor_of(of_kind("hessian", beta), mesh, {front(mesh)}));
    CHECK(1 - domain.area() / integral(mesh, lambda[0] * lambda[1]) == Approx(beta).margin(0.01));
  }
  SECTION("ignores a plane field, on any mesh") {
    const Planes mesh = Random(4).mesh(domain);
    const Planes g = monitor_of(of_kind("hessian"), mesh, {3 * mesh[0] + 4 * mesh[1]});
    CHECK(distance(g, isotropic(one)) < 1e-9);
  }
}

TEST_CASE("A monitor is free of the fields' units and order") {
  const MonitorSettings settings = of_kind(GENERATE("arclength", "winslow", "harmonic", "hessian"));
  CAPTURE(settings.kind);
  const Planes mesh = Random(5).mesh(domain);
  const Plane u = front(mesh);
  const Plane v = (-8 * (mesh[0].square() + (mesh[1] - 1).square())).exp();
  const Planes both = monitor_of(settings, mesh, {u, v});
  const Planes alone = monitor_of(settings, mesh, {u});
  CHECK(distance(both, alone) > 0.1);
  CHECK(distance(both, monitor_of(settings, mesh, {1e-9 * v, 1e9 - 1e8 * u})) < 1e-8);
  CHECK(distance(alone, monitor_of(settings, mesh, {u, 5 * one})) < 1e-10);
}

TEST_CASE("A field that is constant but for rounding gives the identity") {
  const MonitorSettings settings = of_kind(GENERATE("arclength", "winslow", "harmonic", "hessian"));
  const double level = GENERATE(0.0, 1e-30, 300.0);
  CAPTURE(settings.kind, level);
  Random random(6);
  const Plane u = level * (1 + random.plane(domain.nodes, -1e-15, 1e-15));
  CHECK(distance(monitor_of(settings, random.mesh(domain), {u}), isotropic(one)) < 1e-14);
}

TEST_CASE("An indicator gives the size of the monitor, and the gradient its direction") {
  const Planes mesh = Random(7).mesh(domain);
  const Plane u = 3 * mesh[0] + 4 * mesh[1];
  const auto indicated = [&](const std::string& kind, const std::string& indicator,
                             std::optional<double> alpha = {}) {
    MonitorSettings settings = of_kind(kind);
    settings.indicator = formula(indicator);
    settings.alpha = alpha;
    return monitor_of(settings, mesh, {u});
  };
  const Plane first = (1 + 400 * (mesh[0] * mesh[1]).square()).sqrt();
  CHECK(distance(indicated("winslow", "x*y", 400), isotropic(first)) < 1e-11);
  CHECK(distance(indicated("arclength", "x*y", 400), oblique(first, one)) < 1e-2);
  CHECK(distance(indicated("arclength", "1e-12*x*y"), indicated("arclength", "-x*y")) < 1e-11);
  CHECK(distance(indicated("arclength", "0"), isotropic(one)) == 0);
}

TEST_CASE("A density is used as given") {
  const Planes mesh = Random(8).mesh(domain);
  const Plane u = 3 * mesh[0] + 4 * mesh[1];
  MonitorSettings settings = of_kind("density");
  settings.density = formula("t + y + u^2 + u_x*u_y");
  CHECK(distance(monitor_of(settings, mesh, {u}), isotropic(0.25 + mesh[1] + u * u + 12)) < 1e-11);
  settings.density = formula("x");
  CHECK_THROWS_AS(monitor_of(settings, mesh, {u}), InputError);
}

}  // namespace kinemesh::test
