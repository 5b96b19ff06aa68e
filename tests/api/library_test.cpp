// The library as its callers see it.
#include <cmath>
#include <future>

#include "kinemesh/mover.hpp"
#include "tests/api/on_device.hpp"
#include "tests/support/catch.hpp"

using namespace kinemesh;
using Values = std::vector<double>;

namespace {

double front(double x, double y) { return std::tanh(10 * (x + 0.5 * y - 0.7)); }

/// A caller's mesh in a plane.
struct Mesh {
  template <class Map>
  Mesh(int count_i, int count_j, const Map& map) : nx(count_i), ny(count_j) {
    for (int n = 0; n < nx * ny; ++n) {
      const auto [j, i] = std::div(n, nx);
      const auto [a, b] = map(i / (nx - 1.0), j / (ny - 1.0));
      x.push_back(a);
      y.push_back(b);
    }
  }

  NodalArray<const double> in(const Values& values) const { return {values.data(), nx, ny}; }
  NodalArray<double> out(Values& values) const { return {values.data(), nx, ny}; }
  Inputs nodes() const { return {in(x), in(y)}; }
  void follow(const MeshMover& mover) { mover.nodes({out(x), out(y)}); }

  template <class Function>
  Values of(const Function& function) const {
    Values values(x.size());
    std::transform(x.begin(), x.end(), y.begin(), values.begin(), function);
    return values;
  }

  double integral(const Values& u) const {
    double sum = 0;
    for (int a = 0; a < nx * (ny - 1); ++a) {
      if (a % nx == nx - 1) continue;
      const int b = a + 1, c = a + nx + 1, d = a + nx;
      sum += std::abs((x[c] - x[a]) * (y[d] - y[b]) - (y[c] - y[a]) * (x[d] - x[b])) *
             (u[a] + u[b] + u[c] + u[d]) / 8;
    }
    return sum;
  }

  int nx, ny;
  Values x, y;
};

Mesh square(int nx = 25, int ny = 17) {
  return {nx, ny, [](double s, double t) { return std::pair{s, t}; }};
}

/// Left-handed, and graded.
Mesh sector() {
  return {25, 17, [](double s, double t) {
            const double radius = 0.5 + 0.5 * t + 0.4 * t * t;
            return std::pair{radius * std::cos(s), radius * std::sin(s)};
          }};
}

double distance(const Values& a, const Values& b) {
  double largest = 0;
  for (std::size_t n = 0; n < a.size(); ++n) largest = std::max(largest, std::abs(a[n] - b[n]));
  return largest;
}

Mesh stepped(Mesh mesh, int steps, const MoverOptions& options = {}) {
  MeshMover mover(mesh.nodes(), options);
  for (int n = 0; n < steps; ++n) {
    mover.step(0.1, {mesh.in(mesh.of(front))});
    mesh.follow(mover);
  }
  return mesh;
}

MoverOptions taking(const std::string& monitor) {
  MoverOptions options;
  options.monitor = monitor;
  return options;
}

}  // namespace

TEST_CASE("A constant monitor keeps the caller's mesh") {
  Mesh mesh = GENERATE(square(), sector());
  const Mesh given = mesh;
  MeshMover mover(mesh.nodes());
  mover.step(1, {mesh.in(Values(mesh.x.size(), 3))});
  mesh.follow(mover);
  CHECK(distance(mesh.x, given.x) + distance(mesh.y, given.y) < 1e-12);
  CHECK(mover.quality().min_jacobian == Approx(1));
}

TEST_CASE("Velocities lead to the new nodes, and a remap carries a plane there") {
  Mesh mesh = GENERATE(square(), sector());
  MoverOptions options;
  options.method = GENERATE("mmpde", "gcl", "levelset", "deformation");
  MeshMover mover(mesh.nodes(), options);
  const auto plane = [](double x, double y) { return 1 + x - 2 * y; };
  for (int step = 0; step < 2; ++step) {
    Values x = mesh.x, vx = x, vy = x, u = mesh.of(plane);
    mover.step(0.25, {mesh.in(mesh.of(front))});
    mover.velocities({mesh.out(vx), mesh.out(vy)});
    mover.remap({mesh.out(u)});
    mesh.follow(mover);
    CHECK(distance(x, mesh.x) > 1e-3);
    for (std::size_t n = 0; n < x.size(); ++n) x[n] += 0.25 * vx[n];
    CHECK(distance(x, mesh.x) < 1e-14);
    CHECK(distance(u, mesh.of(plane)) < (mesh.x[0] == 0 ? 1e-12 : 2e-3));
  }
}

TEST_CASE("A remap makes no new extrema, and keeps the integral on request") {
  Mesh mesh = GENERATE(square(), sector());
  Values u = mesh.of([](double x, double) { return x > 0.55 ? 1 : 0; });
  const double before = mesh.integral(u);
  MeshMover mover(mesh.nodes());
  mover.adapt({mesh.in(mesh.of(front))});
  mover.remap({mesh.out(u)}, true);
  mesh.follow(mover);
  CHECK(mesh.integral(u) == Approx(before).epsilon(1e-13));
  CHECK(*std::min_element(u.begin(), u.end()) == 0);
  CHECK(*std::max_element(u.begin(), u.end()) == 1);
}

TEST_CASE("Adaptation equidistributes a density") {
  Mesh mesh = square(81, 5);
  MoverOptions options = taking("density");
  options.smoothing = 0;
  MeshMover mover(mesh.nodes(), options);
  mover.adapt({mesh.in(mesh.of([](double x, double) { return 1 + 2 * x; }))});
  mesh.follow(mover);
  for (int i = 0; i < 81; ++i)
    CHECK(mesh.x[i] * (1 + mesh.x[i]) / 2 == Approx(i / 80.0).margin(3e-3));
}

TEST_CASE("A tensor is taken along x and y, however the grid lies") {
  Mesh upright = square(21, 21);
  Mesh turned(21, 21, [](double s, double t) { return std::pair{t, s}; });
  for (Mesh* mesh : {&upright, &turned}) {
    MeshMover mover(mesh->nodes(), taking("tensor"));
    mover.adapt({mesh->in(mesh->of([](double x, double) { return 1 + 8 * x * x; })),
                 mesh->in(Values(441, 0)), mesh->in(Values(441, 1))});
    mesh->follow(mover);
  }
  CHECK(upright.x[10] > 0.6);
  for (int i = 0; i < 21; ++i)
    CHECK(turned.x[21 * i + 7] == Approx(upright.x[i + 21 * 7]).margin(1e-5));
}

TEST_CASE("A solid mesh moves, and carries a plane") {
  constexpr int n = 9, count = n * n * n;
  Values x(count), y(count), z(count), density(count), u(count);
  for (int p = 0; p < count; ++p) {
    x[p] = p % n, y[p] = p / n % n, z[p] = std::div(p, n * n).quot;
    density[p] = 1 + z[p];
    u[p] = x[p] + 2 * y[p] + 3 * z[p];
  }
  MeshMover mover({{x.data(), n, n, n}, {y.data(), n, n, n}, {z.data(), n, n, n}},
                  taking("density"));
  mover.adapt({{density.data(), n, n, n}});
  mover.remap({{u.data(), n, n, n}});
  mover.nodes({{x.data(), n, n, n}, {y.data(), n, n, n}, {z.data(), n, n, n}});
  CHECK(z[count / 2] > 4.5);
  for (int p = 0; p < count; ++p) REQUIRE(u[p] == Approx(x[p] + 2 * y[p] + 3 * z[p]).margin(1e-10));
}

TEST_CASE("Views of any layout give what plain arrays give") {
  const Mesh mesh = sector();
  CHECK(testing::step_with_views(mesh.nx, mesh.ny, mesh.x, mesh.y, mesh.of(front)) ==
        stepped(mesh, 1).x);
}

TEST_CASE("Movers do not interfere") {
  const Mesh alone = stepped(square(129, 65), 5);
  auto on_thread = std::async(std::launch::async, [] { return stepped(square(129, 65), 5); });
  Mesh first = square(129, 65), second = sector();
  MeshMover one(first.nodes()), other(second.nodes());
  for (int n = 0; n < 5; ++n) {
    one.step(0.1, {first.in(first.of(front))});
    other.step(0.1, {second.in(second.of(front))});
    first.follow(one);
    second.follow(other);
  }
  CHECK(first.x == alone.x);
  CHECK(second.x == stepped(sector(), 5).x);
  CHECK(on_thread.get().x == alone.x);
}

TEST_CASE("Bad arguments are named, and leave the mesh as it was") {
  Mesh mesh = sector();
  Values u = mesh.of(front);
  MeshMover mover(mesh.nodes());
  CHECK_THROWS_WITH(mover.step(0, {mesh.in(u)}), Contains("must be positive"));
  CHECK_THROWS_WITH(mover.step(1, {}), Contains("expected 1 arrays"));
  CHECK_THROWS_WITH(mover.step(1, {{u.data(), 17, 25}}),
                    Contains("17 x 25 values, but the mesh has 25 x 17"));
  CHECK_THROWS_AS(mover.adapt({mesh.in(u)}, [] { return false; }), Failure);
  CHECK_THROWS_WITH(MeshMover(mesh.nodes(), taking("density")).step(1, {mesh.in(u)}),
                    Contains("not positive"));
  CHECK_THROWS_WITH(MeshMover(mesh.nodes(), taking("tensor"))
                        .step(1, {mesh.in(mesh.x), mesh.in(mesh.x), mesh.in(mesh.y)}),
                    Contains("not positive definite"));
  CHECK_THROWS_WITH(MeshMover(mesh.nodes(), taking("hesian")), Contains("hessian"));
  CHECK_THROWS_WITH(MeshMover({mesh.in(mesh.x), mesh.in(mesh.x)}), Contains("flat"));
  CHECK_THROWS_AS(MeshMover({mesh.in(mesh.x)}), InputError);
  u[3 + 25 * 2] = NAN;
  CHECK_THROWS_WITH(mover.step(1, {mesh.in(u)}), Contains("not finite at i = 3, j = 2"));
  mesh.follow(mover);
  CHECK(mesh.x == sector().x);
}

TEST_CASE("A system given as a functor converges at second order") {
  const bool is_general = GENERATE(false, true);
  const auto error_on = [&](Mesh mesh) {
    for (double& x : mesh.x) x += is_general ? 0.5 : 0;
    const std::vector<Output> outputs =
        (is_general ? testing::solve_general : testing::solve_system)(mesh.nodes(),
                                                                      {0, 0.4, 2, 0.01});
    REQUIRE(outputs.size() == 3);
    const Output& last = outputs.back();
    CHECK(last.x.back() - mesh.x.back() == Approx(is_general ? 0.4 : 0).margin(1e-3));
    double error = 0;
    for (const int c : {0, 1}) {
      for (std::size_t n = 0; n < last.x.size(); ++n)
        error = std::max(error, std::abs(last.fields[c][n] -
                                         testing::exact_system({last.x[n], last.y[n], 0.4}, c)));
    }
    return error;
  };
  CHECK(error_on(square(21, 21)) > 3.4 * error_on(square(41, 41)));
}

TEST_CASE("A functor's steady cavity has the stream function of Ghia, Ghia and Shin") {
  const Mesh mesh(41, 41, [](double a, double b) { return std::pair{a, b}; });
  const Values psi = testing::solve_cavity(mesh.nodes()).fields[0];
  CHECK(*std::min_element(psi.begin(), psi.end()) == Approx(-0.1034).epsilon(0.01));
}

TEST_CASE("A functor's walls are those of the caller's indices, and its faults are named") {
  const Mesh mesh = sector();
  const Values u = testing::solve_diffusion(0.01, mesh.nodes()).back().fields[0];
  CHECK(u.front() == Approx(1));
  CHECK(u.back() < 0.01);
  CHECK_THROWS_WITH(testing::solve_diffusion(-1, mesh.nodes()),
                    Contains("the diffusion_x of field 0"));
}
