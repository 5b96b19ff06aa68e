#include "coupled/plane/system.hpp"

#include <random>

#include "coupled/plane/cells.hpp"
#include "coupled/plane/differences.hpp"
#include "formula/parser.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/jacobian.hpp"

namespace kinemesh::plane {
namespace {

using coupled::Method;
using coupled::Model;

Formula formula(const std::string& text) {
  return {parse(text, Scope::of_variables({"x", "y", "t", "u", "u_x", "u_y", "u_xy", "g"})), text};
}

/// Of u_t = dx u_xx + dy u_yy on the unit square, without penalties.
Model heat(Method method, Extent nodes, double dx = 1, double dy = 1) {
  Model model;
  model.smoothing.passes = {};
  model.mover.tau = 1;
  model.domain.nodes = nodes;
  model.form = method;
  model.coupled.viscosity = model.coupled.spring = 0;
  model.names = {"u"};
  Unknown& u = model.unknowns.emplace_back();
  u.name = "u";
  u.terms.replace(Role::diffusion, 0, dx);
  u.terms.replace(Role::diffusion, 1, dy);
  return model;
}

/// Inner nodes stray by up to this share of a cell, and the fields are noise.
Profile<double> random_profile(const Model& model, double stray, int seed) {
  std::mt19937 generator(seed);
  const auto noise = [&] { return 2.0 * generator() / std::mt19937::max() - 1; };
  const Numbering grid(model.domain.nodes);
  Profile<double> profile{{}, Columns<double>(model.fields())};
  for (int node = 0; node < grid.count(); ++node) {
    for (const int axis : {0, 1}) {
      const double shift = grid.ends_line(node, axis) ? 0 : stray * noise();
      profile.along(axis).push_back((grid.index(node, axis) + shift) / (grid.size(axis) - 1));
    }
    for (Column<double>& field : profile.fields) field.push_back(noise());
  }
  return profile;
}

/// Of a single unknown, with nothing moving: u, x and y for each node.
Column<double> residuals_at_rest(const Model& model, const Profile<double>& profile) {
  const System system(model, profile, 1e-6);
  const Column<double> y = system.pack({0, profile});
  Column<double> residuals(y.size());
  REQUIRE(system.evaluate(0, y.data(), Column<double>(y.size()).data(), residuals.data()));
  return residuals;
}

TEST_CASE("the Jacobian is that of difference quotients, inside its pattern and outside") {
  const auto [method, kind] = GENERATE(table<Method, std::string>({{Method::mfd, "arclength"},
                                                                   {Method::mfd, "hessian"},
                                                                   {Method::mfd, "density"},
                                                                   {Method::mfe, ""},
                                                                   {Method::gwmfe, ""},
                                                                   {Method::characteristics, ""}}));
  Model model = heat(method, {7, 6});
  model.mover.boundary = GENERATE(WallNodes::slide, WallNodes::fixed);
  model.mover.tau = 1e-3;
  model.coupled = {};
  model.smoothing.passes.fill(3);
  model.monitor.kind = kind;
  model.monitor.alpha = 0.1;
  if (kind == "density") model.monitor.density = formula("sqrt(9 + x*u_y^2 + u_xy^2/99)");
  model.names.emplace_back("g");
  model.givens.push_back({"g", formula("sin(x + 2*y - t)")});
  Unknown& u = model.unknowns[0];
  u.terms.add(Role::flux, 0, formula("u^2/2"));
  u.terms.add(Role::flux, 1, formula("g*u"));
  u.terms.add(Role::diffusion, 0, formula("0.1 + u^2"));
  u.terms.add(Role::diffusion, 1, formula("0.2 + x*y"));
  u.terms.replace(Role::source, 0, formula("x*u*u_x + u_y*g + t").expression);
  u.boundary[left] = {WallCondition::value, formula("sin(3*y + t)")};
  u.boundary[right] = {WallCondition::gradient, formula("y^2")};
  u.boundary[bottom] = {WallCondition::flux, formula("exp(x)")};
  CAPTURE(method, kind, model.mover.boundary);

  // One node is far off, so that the barrier against shear takes part.
  Profile<double> profile = random_profile(model, 0.02, 2);
  profile.x[17] += 0.45 / 6;
  profile.y[17] += 0.45 / 5;
  REQUIRE(corner_held_open(Numbering(model.domain.nodes), profile));
  const System system(model, profile, 1e-6);
  REQUIRE(system.is_valid(profile));
  CHECK(test::jacobian_defect(system, 0.3, system.pack({0.3, profile})) < 1e-5);
}

TEST_CASE("plain elements descend the energy of diffusion, in values and positions alike") {
  const int seed = GENERATE(range(0, 5));
  const Model model = heat(Method::mfe, {5, 4}, 0.3, 1.7);
  Profile<double> profile = random_profile(model, 0.2, seed);
  const Numbering grid(model.domain.nodes);
  const auto energy = [&] {
    const Points<double> nodes = points_of(profile);
    double sum = 0;
    for (const Triangle& triangle : Triangulation(grid).triangles) {
      const auto [a, b, c] = triangle.nodes;
      const Pair<double> slope = slope_in(triangle, nodes, 0);
      sum += cross(place(nodes, b) - place(nodes, a), place(nodes, c) - place(nodes, a)) *
             (0.3 * slope.x * slope.x + 1.7 * slope.y * slope.y) / 4;
    }
    return sum;
  };
  const auto slope_by = [&](double& variable) {
    variable += 1e-6;
    const double above = energy();
    variable -= 2e-6;
    const double below = energy();
    variable += 1e-6;
    return Approx((above - below) / 2e-6).margin(1e-6);
  };
  const Column<double> residuals = residuals_at_rest(model, profile);
  for (int node = 0; node < grid.count(); ++node) {
    CHECK(residuals[3 * node] == slope_by(profile.fields[0][node]));
    for (const int axis : {0, 1}) {
      if (grid.ends_line(node, axis)) continue;
      CHECK(residuals[3 * node + 1 + axis] == slope_by(profile.along(axis)[node]));
    }
  }
}

TEST_CASE("weighted elements feel a kink as the limit of a smooth bend") {
  // Through the middle node of 3 x 3 runs one straight kink: along x, along y or on the diagonal.
  const double root = std::sqrt(0.5);
  const Pair<double> normal = GENERATE_COPY(values<Pair<double>>({{1, 0}, {0, 1}, {root, -root}}));
  const Pair<double> diffusion{0.3, 1.7};
  const Pair<double> mean_slope{12, -7};
  const double jump = 40;
  const Model model = heat(Method::gwmfe, {3, 3}, diffusion.x, diffusion.y);
  Profile<double> profile = random_profile(model, 0, 0);
  for (int node = 0; node < 9; ++node) {
    const Pair<double> offset = place(profile, node) - Pair<double>{0.5, 0.5};
    profile.fields[0][node] = dot(mean_slope, offset) + jump / 2 * std::abs(dot(normal, offset));
  }

  // Across the bend the slope runs as tanh s. Along it the hat's integral is one edge's length.
  const double length = 0.5 / std::max(std::abs(normal.x), std::abs(normal.y));
  std::array<double, 3> expected{};
  constexpr double step = 0.01;
  for (int k = -2000; k <= 2000; ++k) {
    const Pair<double> slope = mean_slope + jump / 2 * std::tanh(k * step) * normal;
    const double bend = jump / 2 / std::pow(std::cosh(k * step), 2);
    const double part = -length * step * dot(scaled(diffusion, normal), normal) * bend /
                        std::sqrt(1 + dot(slope, slope) / 100);
    expected[0] += part;
    for (const int axis : {0, 1}) expected[1 + axis] -= part * slope[axis];
  }
  const Column<double> residuals = residuals_at_rest(model, profile);
  for (int k = 0; k < 3; ++k) CHECK(residuals[3 * 4 + k] == Approx(expected[k]).epsilon(1e-9));
}

TEST_CASE("weighted elements become plain ones where slopes are slight") {
  Profile<double> profile = random_profile(heat(Method::mfe, {5, 4}), 0.2, 3);
  for (double& value : profile.fields[0]) value *= 1e-2;
  const Column<double> plain = residuals_at_rest(heat(Method::mfe, {5, 4}), profile);
  CHECK_THAT(residuals_at_rest(heat(Method::gwmfe, {5, 4}), profile),
             Catch::Matchers::Approx(plain).epsilon(1e-3).margin(1e-6));
}

TEST_CASE("curvatures are exact for a quadratic on a sheared mesh") {
  const Model model = heat(Method::mfd, {5, 4});
  Points<double> nodes = points_of(random_profile(model, 0, 0));
  for (int n = 0; n < nodes.count(); ++n) {
    const double x = nodes.x[n] += 0.4 * nodes.y[n];
    const double y = nodes.y[n] -= 0.3 * x;
    nodes.values[0][n] = x * x + 3 * x * y - 2 * y * y + x;
  }
  const Numbering grid(model.domain.nodes);
  Differences<double>(grid, nodes).find_curvatures();
  const double exact[3] = {2, 3, -4};
  for (int k = 0; k < 3; ++k)
    CHECK_THAT(nodes.curvatures[k],
               Catch::Matchers::Approx(Column<double>(nodes.count(), exact[k])));
}

}  // namespace
}  // namespace kinemesh::plane
