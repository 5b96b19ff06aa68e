#include "cases.hpp"
#include "monitor/smoother.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

using Numbers = std::vector<double>;
MonitorSettings monitor_of(const std::string& start, const std::string& keys) {
  return problem_of(start + "[monitor]\n" + keys).monitor;
}

Numbers outputs_of(const std::string& keys) {
  const Problem problem = problem_of(adaptation + "[time]\n" + keys);
  return problem.time.value_or(TimeSettings{}).outputs;
}

TEST_CASE("A domain and a field are enough") {
  const Problem problem = problem_of(adaptation);
  CHECK(problem.domain.nodes == Extent{41, 41});
  CHECK(!problem.time);
  CHECK(problem.mover.method == "variational");
  CHECK(problem.mover.tau == 1);
  CHECK(problem.smoothing.passes == Triple{2, 2, 4});
  CHECK(std::get<Formula>(problem.givens.at(0).values).origin == "case.toml:5: fields.u.value");
}

TEST_CASE("A domain and a density are enough") {
  CHECK(monitor_of(square, "density = '1 + x'").kind == "density");
}

TEST_CASE("Parameters come in any order, and stand for any number") {
  const Problem problem = problem_of(R"toml(
    domain = { x = ["-width", "width"], y = [0, "pi"], nodes = ["n + 1", "0.7/0.1"] }
    parameters = { width = "n/4", n = "2*half", half = 5 }
    monitor.density = "width")toml");
  CHECK(problem.domain.lower == Triple{-2.5, 0, 0});
  CHECK(problem.domain.upper == Triple{2.5, M_PI, 1});
  CHECK(problem.domain.nodes == Extent{11, 7});
  CHECK(problem.monitor.density->expression.constant() == 2.5);
}

TEST_CASE("Fields keep their order, and may use later ones") {
  const Problem problem = problem_of(evolution + R"toml(
    flux = ["u*w", "a"]
    diffusion = [1, "a^2"]
    source = "a_x"
    [fields.w]
    value = "t"
    [fields.a]
    initial = 0
    [fields.b]
    value = 1)toml");
  CHECK(problem.field_names() == std::vector<std::string>{"u", "a", "w", "b"});
  const Unknown& u = problem.unknowns.at(0);
  CHECK(u.terms.flux(0).expression.depends_on("w"));
  CHECK(u.terms.flux(1).origin == "case.toml:9: fields.u.flux");
  CHECK(u.terms.diffusion(0).expression.constant() == 1);
  CHECK(u.terms.diffusion(1).expression.depends_on("a"));
  CHECK(u.terms.source().expression.name() == "a_x");
}

TEST_CASE("The exact solution is the default for the start and the walls") {
  const Unknown u = problem_of(evolution + "[fields.v]\nexact = 't'").unknowns.at(1);
  CHECK(std::get<Formula>(u.initial).expression.name() == "t");
  for (const BoundaryCondition& wall : u.boundary) {
    CHECK(wall.kind == WallCondition::value);
    CHECK(wall.data.expression.name() == "t");
    CHECK(wall.data.origin == "case.toml:9: fields.v.exact");
  }
}

TEST_CASE("A side's own condition comes before the common one") {
  const auto walls_of = [](const std::string& keys) {
    return problem_of(evolution + keys).unknowns.at(0).boundary;
  };
  const auto walls = walls_of("boundary = { value = 1, top = { flux = 'x' } }");
  CHECK(walls[bottom].kind == WallCondition::value);
  CHECK(walls[top].kind == WallCondition::flux);
  CHECK(walls[top].data.origin == "case.toml:8: fields.u.boundary.top.flux");

  const BoundaryCondition unnamed = walls_of("boundary.left.value = 1")[right];
  CHECK(unnamed.kind == WallCondition::gradient);
  CHECK(unnamed.data.expression.constant() == 0);
}

TEST_CASE("Samples are found beside the case file") {
  const Folder folder;
  write_samples("cases/h.npy");
  write_file("cases/case.toml", square + "[fields.h]\nfile = 'h.npy'");
  const Problem problem = read_case("cases/case.toml", {}).problem;
  CHECK(std::get<SharedSamples>(problem.givens.at(0).values).on_host().values ==
        Numbers{1, 2, 3, 4, 5, 6});
}

TEST_CASE("The monitor's kind follows the job") {
  CHECK(monitor_of(adaptation, "").kind == "hessian");
  CHECK(monitor_of(adaptation, "beta = 0.7").kind == "hessian");
  CHECK(monitor_of(adaptation, "alpha = 1").kind == "arclength");
  CHECK(monitor_of(adaptation, "indicator = 'abs(u_xy)'").kind == "arclength");
  CHECK(monitor_of(evolution, "").kind == "hessian");
}

TEST_CASE("Only an untuned monitor is safeguarded") {
  CHECK(monitor_of(adaptation, "smoothing = 2").safeguard);
  CHECK(monitor_of(adaptation, "beta = 0.7\nsafeguard = true").safeguard);
  CHECK(monitor_of(evolution, "").fades);
  CHECK(!monitor_of(evolution, "beta = 0.7").fades);
  for (const char* key : {"kind='hessian'", "beta=0.5", "alpha=1", "density=1", "indicator='u'"}) {
    CHECK(!monitor_of(adaptation, key).safeguard);
  }
}

TEST_CASE("Smoothing suits the mesh that moves") {
  CHECK(problem_of(evolution + "[mesh]\ncoarsening = 4").smoothing.passes ==
        default_passes({11, 11}, Job::evolve));
  CHECK(problem_of(evolution + "[monitor]\nsmoothing = 2.5").smoothing.passes ==
        Triple{2.5, 2.5, 4});
  CHECK(problem_of(evolution + "[monitor]\nsmoothing = [0, 3]").smoothing.passes ==
        Triple{0, 3, 4});
}

TEST_CASE("Outputs follow the start and close with the end") {
  CHECK(outputs_of("end = 1").size() == 10);
  CHECK(outputs_of("start = 1\nend = 2\noutputs = 4") == Numbers{1.25, 1.5, 1.75, 2});
  CHECK(outputs_of("end = 2\noutputs = [0, 0.5]") == Numbers{0.5, 2});
  CHECK(outputs_of("end = 0.3\noutputs = [0.1, '3*0.1']") == Numbers{0.1, 0.3});
  CHECK(outputs_of("end = 2\noutputs = []") == Numbers{2});
}

TEST_CASE("tau is no longer than a step, or a hundredth of the run") {
  CHECK(problem_of(evolution).mover.tau == 0.02);
  CHECK(problem_of(evolution, {"time.step=0.5"}).mover.tau == 0.02);
  CHECK(problem_of(evolution, {"time.step=0.001"}).mover.tau == 0.001);
}

TEST_CASE("Every key of the mesh takes effect") {
  const Problem problem = problem_of(evolution + R"toml([mesh]
    tau = 0.3
    substeps = 5
    coarsening = 2
    boundary = "orthogonal"
    start = "uniform"
    balance = "determinant"
    solver = "ilu"
    control = "paper"
    step_cap = 0.1
    steady_speed = 1e-3
    max_steps = 7)toml");
  const MoverSettings& mover = problem.mover;
  CHECK(Numbers{mover.tau, mover.step_cap, mover.steady_speed} == Numbers{0.3, 0.1, 1e-3});
  CHECK(std::vector{mover.substeps, mover.coarsening, mover.max_steps} == std::vector{5, 2, 7});
  CHECK(mover.boundary == WallNodes::orthogonal);
  CHECK(mover.balance == Balance::determinant);
  CHECK(mover.solver == MeshSolver::ilu);
  CHECK(mover.control == StepControl::paper);
  CHECK(!problem.time->adapted_start);
}

TEST_CASE("A fixed mesh accepts the keys of a moving one") {
  CHECK(problem_of(evolution + "[mesh]\nmethod = 'fixed'\ncoarsening = 50").mover.coarsening == 1);
}

TEST_CASE("A byte-order mark and CRLF are fine") {
  CHECK_NOTHROW(
      case_of("\xef\xbb\xbf[domain]\r\nx=[0,1]\r\ny=[0,1]\r\n[monitor]\r\ndensity=1\r\n"));
}

}  // namespace
}  // namespace kinemesh::test
