#include "coupled/solver.hpp"

#include <fmt/format.h>

#include <random>

#include "coupled/line/equidistribution.hpp"
#include "coupled/line/system.hpp"
#include "formula/parser.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/jacobian.hpp"

namespace kinemesh::line {
namespace {

Formula formula(const std::string& text) {
  return {parse(text, Scope::of_variables({"x", "t", "u", "u_x"})), text};
}

Model model_on(int nodes, bool periodic) {
  Model model;
  model.smoothing.passes = {};
  model.domain.nodes = {nodes, 1};
  model.domain.nodes.axis(0).periodic = periodic;
  model.mover.tau = 1e-3;
  return model;
}

Model burgers(int nodes, bool periodic, double viscosity) {
  Model model = model_on(nodes, periodic);
  Unknown& u = model.unknowns.emplace_back();
  u.name = "u";
  u.terms.replace(Role::flux, 0, formula("u^2/2").expression);
  u.terms.replace(Role::diffusion, 0, viscosity);
  u.initial = formula("sin(2*pi*x) + sin(pi*x)/2");
  for (BoundaryCondition& condition : u.boundary) condition.kind = WallCondition::value;
  model.names = {"u"};
  return model;
}

Profile<double> start_of(const Model& model, const Column<double>& x) {
  std::vector<Given> fields;
  fields.reserve(model.unknowns.size());
  for (const Unknown& unknown : model.unknowns) fields.push_back({unknown.name, unknown.initial});
  return {x, coupled::KnownFields(fields, model.domain)(0, x)};
}

/// The largest ratio of neighbouring cells over all steps, none of which may cross nodes.
double largest_ratio(const Model& model, double tolerance) {
  const Profile<double> start = start_of(model, even_mesh(model.domain));
  System system(model, start, tolerance);
  coupled::Solver solver(system, {0, start}, model.span / 50, model.span / 10);
  double largest = 1;
  double shortest = HUGE_VAL;
  while (solver.now().time < model.span) {
    solver.step_towards(model.span);
    const Column<double> widths = differences(solver.now().profile.x);
    shortest = std::min(shortest, *std::min_element(widths.begin(), widths.end()));
    for (std::size_t j = model.periodic() ? 0 : 1; j < widths.size(); ++j) {
      const double before = j == 0 ? widths.back() : widths[j - 1];
      largest = std::max({largest, widths[j] / before, before / widths[j]});
    }
  }
  CHECK(shortest > 0);
  return largest;
}

TEST_CASE("every step of Burgers' equation keeps the bound on neighbouring cells, and nears it") {
  Model model = burgers(41, false, 1e-4);
  model.monitor.alpha = 1;
  model.span = 2;
  const double sigma = model.coupled.sigma = GENERATE(0.5, 1.0, 2.0);
  const double ratio = largest_ratio(model, 1e-5);
  CHECK(ratio <= 1 + 1 / sigma);
  CHECK(ratio > 0.95 * (1 + 1 / sigma));
}

TEST_CASE("every step under a random density keeps the bound on neighbouring cells") {
  const int seed = GENERATE(range(0, 24));
  std::mt19937 generator(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * (static_cast<double>(generator()) / std::mt19937::max());
  };
  std::string density = "1";
  for (int peak = 0; peak < 3; ++peak) {
    const double height = std::pow(10, between(0, 3));
    const double sharpness = std::pow(10, between(0.5, 3));
    const double place = between(0, 1);
    density += fmt::format(" + {}*exp(-{}*sin(pi*(x - {} - {}*t))^2)", height, sharpness, place,
                           between(-0.5, 0.5));
  }
  Model model = model_on(static_cast<int>(between(12, 50)), seed % 4 == 0);
  model.monitor.kind = "density";
  model.monitor.density = formula(density);
  model.coupled.sigma = between(0.5, 4);
  model.coupled.equation = static_cast<MeshEquation>(seed % 3);
  CAPTURE(seed, density, model.coupled.sigma);
  CHECK(largest_ratio(model, 1e-4) <= 1 + 1 / model.coupled.sigma);
}

TEST_CASE("the Jacobian is that of difference quotients, inside its band and outside") {
  const std::string name =
      GENERATE(from_range(method_names([](const MethodInfo& row) { return row.works_in(1); })));
  const Method method = method_named(name, 1).form.value();
  const bool periodic = GENERATE(false, true);
  Model model = burgers(14, periodic, 0);
  model.unknowns[0].terms.replace(Role::diffusion, 0, formula("0.1 + u^2").expression);
  model.unknowns[0].terms.replace(Role::source, 0, formula("x*u*u_x + t").expression);
  model.form = method;
  model.monitor.alpha = 0.1;
  model.smoothing.passes.fill(GENERATE(0.0, 2.0));
  model.smoothing.ip = GENERATE(0, 2);
  CAPTURE(name, periodic, model.smoothing.passes[0], model.smoothing.ip);

  Column<double> x = even_mesh(model.domain);
  for (double& node : x) node += 0.3 * node * (1 - node);
  const System system(model, start_of(model, x), 1e-6);
  CHECK(test::jacobian_defect(system, 0.3, system.pack({0.3, start_of(model, x)})) < 1e-5);
}

}  // namespace
}  // namespace kinemesh::line
