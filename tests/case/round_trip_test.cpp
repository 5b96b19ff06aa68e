#include <fmt/ranges.h>

#include "cases.hpp"
#include "tests/case/general_cases.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

std::string describe(const std::optional<Formula>& formula) {
  if (!formula) return "none";
  std::string text;
  for (const Expression& term : formula->expression.terms()) {
    text += fmt::format("{} {} {};", term.name(), term.constant().value_or(0),
                        static_cast<int>(term.operation()));
  }
  return text;
}

/// Everything but the origins of the formulas.
std::vector<std::string> describe(const Problem& problem) {
  std::vector<std::string> lines;
  const auto add = [&](const auto&... parts) {
    lines.push_back(fmt::format("{}", std::make_tuple(parts...)));
  };
  const auto& [partition, domain, grid, unknowns, givens, speeds, beyond_basic, compiled, monitor,
               smoothing, mover, coupled, time, points, rows, watch, accuracy, prone_to_shocks,
               earlier_defaults, varied] = problem;
  add(domain.lower, domain.upper, domain.nodes.nx(), domain.nodes.ny());
  for (const Unknown& u : unknowns) {
    add(u.name, describe(u.terms.source()), describe(std::get<Formula>(u.initial)),
        describe(u.exact));
    for (const int axis : {0, 1})
      add(describe(u.terms.flux(axis)), describe(u.terms.diffusion(axis)));
    for (const auto& wall : u.boundary) add(static_cast<int>(wall.kind), describe(wall.data));
  }
  for (const Given& given : givens) add(given.name, describe(std::get<Formula>(given.values)));
  add(monitor.kind, monitor.beta, monitor.alpha.value_or(-1), describe(monitor.density),
      describe(monitor.indicator), monitor.safeguard, smoothing.passes, smoothing.memory,
      smoothing.ip, smoothing.gamma);
  add(mover.method, mover.tau, mover.substeps, mover.coarsening, mover.step_cap, mover.steady_speed,
      mover.max_steps, static_cast<int>(mover.boundary), static_cast<int>(mover.balance),
      static_cast<int>(mover.solver), static_cast<int>(mover.control));
  add(static_cast<int>(domain.symmetry), coupled.sigma, static_cast<int>(coupled.equation),
      static_cast<int>(coupled.site), coupled.viscosity, coupled.spring, coupled.hold, points,
      rows);
  for (const auto& speed : speeds) add(describe(speed));
  add(beyond_basic.has_value(), watch.saved, watch.gauges.size(), watch.stop.has_value());
  add(accuracy.order, accuracy.order_is_chosen, accuracy.tolerance.value_or(-1),
      static_cast<int>(accuracy.estimator));
  if (time) {
    add(time->start, time->outputs, time->step.value_or(-1), time->tolerance, time->adapted_start,
        time->seed);
  }
  return lines;
}

TEST_CASE("the settings of equations beyond the basic form give the same problem again") {
  const std::string text = GENERATE(every_term, two_conditions, melting);
  const Case first = case_of(text);
  const Case second = case_of(first.settings);
  CHECK(second.settings == first.settings);
  CHECK(second.problem.field_names() == first.problem.field_names());
  CHECK(second.problem.monitor.fields == first.problem.monitor.fields);
}

const std::string two_unknowns = R"toml(
  mesh = { coarsening = 2, start = "uniform", solver = "ilu" }
  time = { start = -0.0, end = "1/3", step = 1e-7, outputs = [0.1, "a/7"] }
  domain = { x = [0, "2*pi"], y = [-1e22, 9007199254740993], nodes = 21 }
  parameters = { b = "a/3", a = 1 }
  monitor = { alpha = "b", indicator = "abs(v_xx)", smoothing = 1.5, ip = 2, gamma = 3 }
  [fields.v]
  flux = ["v*u", 0.1]
  diffusion = ["b", "u^2"]
  exact = """sin(x)
	+ t"""
  boundary.left.flux = "y"
  [fields.g]
  value = "x"
  [fields.u]
  initial = 1
  source = "v_x*g")toml";

const std::string sphere = R"toml(
  domain = { x = [0, 2], symmetry = "sphere" }
  fields.u = { diffusion = 1, initial = 1, boundary.gradient = "-u" }
  time = { end = 1, step = 0.1, tolerance = 1e-5 }
  output.points = [0, "1/3"]
  )toml";

TEST_CASE("The settings read back to the same problem and the same text") {
  const std::string text = GENERATE(
      as<std::string>{}, adaptation, evolution, two_unknowns, sphere + "mesh.equation = 'spacing'",
      sphere + "mesh = { method = 'mfe', hold = true }", square + "[monitor]\ndensity = '1 + x'",
      evolution + "[mesh]\nmethod = 'fixed'\ncoarsening = 50");
  const Case first = case_of(text);
  const Case second = case_of(first.settings);
  CHECK(second.settings == first.settings);
  CHECK(describe(second.problem) == describe(first.problem));
}

TEST_CASE("The settings find their samples from any folder") {
  const Folder folder;
  write_samples("a \"b\"/h.npy");
  write_file("a \"b\"/case.toml", square + "[fields.h]\nfile = 'h.npy'");
  const std::string settings = read_case("a \"b\"/case.toml", {}).settings;
  CHECK(case_of(settings).settings == settings);
}

TEST_CASE("The settings show defaults and overrides, tidily") {
  CHECK_THAT(case_of(evolution, {"monitor.smoothing=2", "time.step=1/10"}).settings,
             StartsWith(R"toml([domain]
x = [0, 1]
y = [0, 1]
nodes = [41, 41]

[fields.u]
flux = [0, 0]
diffusion = 0
source = 0
initial = "x"
boundary = { gradient = 0 }
scheme = "auto"

[monitor]
kind = "hessian"
beta = 0.75
safeguard = true
ip = 0
smoothing = 2
memory = 0

[time]
start = 0
end = 2
step = 0.1
outputs = 10

[accuracy]
order = "auto"
estimate = true

[mesh]
method = "variational"
tau = "auto"
)toml"));
}

}  // namespace
}  // namespace kinemesh::test
