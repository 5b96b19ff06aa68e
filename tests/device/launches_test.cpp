// What a run asks of Kokkos, as Kokkos Tools' callbacks see it.
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <sstream>

#include "build_facts.hpp"
#include "driver/run.hpp"
#include "tests/device/problems.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/launch_log.hpp"

using namespace kinemesh;

namespace {

/// Listens from the end of the first time step, which builds the mover's workspace, to the end of
/// the fourth.
struct StepListener : Observer {
  bool proceed(const Progress& progress) override {
    if (std::string(progress.phase) != "solving") return true;
    if (!log) log.emplace();
    launches = log->launches.size();
    allocations = log->allocations;
    copied_bytes = log->copied_bytes;
    return progress.steps < 4;
  }

  std::optional<LaunchLog> log;
  std::size_t launches = 0;
  std::vector<std::string> allocations;
  std::size_t copied_bytes = 0;
};

std::string kernel_sources() {
  std::ostringstream text;
  const auto folder = std::filesystem::path(build_facts::source_folder) / "kernels";
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    if (file.is_regular_file()) text << std::ifstream(file.path()).rdbuf();
  }
  return text.str();
}

}  // namespace

TEST_CASE("a time step allocates nothing, and copies nothing that grows with the mesh") {
  struct Run {
    const char* method;
    int coarsening = 1;
    bool solid = false;
  };
  const auto [method, coarsening, solid] =
      GENERATE(Run{"mmpde"}, Run{"mmpde", 2}, Run{"stochastic"}, Run{"gcl"}, Run{"deformation"},
               Run{"levelset", 1, true}, Run{"variational"}, Run{"variational", 1, true},
               Run{"monge-ampere"});
  Problem problem = solid ? testing::moving_shell(Extent(14, 12, 13), "hessian")
                          : testing::system_in_time({70, 60});
  problem.mover.method = method;
  if (problem.method().is(MethodInfo::by_velocity)) problem = testing::by_velocity(problem, method);
  problem.mover.coarsening = coarsening;
  problem.smoothing.passes = {20, 20, 2};
  StepListener listener;
  run(problem, listener);
  CHECK(listener.launches > 100);
  CHECK(listener.allocations.empty());
  CHECK(listener.copied_bytes == 0);
  // The callbacks do see both, when the last state is saved and the next array is made.
  const Array<> array("probe", {3, 3});
  CHECK(listener.log->allocations.back() == "kinemesh::probe");
  CHECK(listener.log->copied_bytes >= problem.domain.nodes.count() * sizeof(double));
}

TEST_CASE("nor does a step of equations beyond the basic form, with all that it watches") {
  StepListener listener;
  run(test::problem_of(test::every_term, {"domain.nodes=[31, 28]", "fields.q.boundary.value=0"}),
      listener);
  CHECK(listener.launches > 100);
  CHECK(listener.allocations.empty());
  CHECK(listener.copied_bytes == 0);
}

TEST_CASE("every kernel has a label of its own") {
  const LaunchLog log;
  Observer observer;
  for (Problem problem : testing::every_method()) {
    problem.mover.solver = MeshSolver::multigrid;  // Kokkos Kernels labels its own
    REQUIRE(run(problem, observer).succeeded());
  }
  const std::set<std::string> labels(log.launches.begin(), log.launches.end());
  CHECK(labels.size() > 60);
  const std::string sources = kernel_sources();
  const std::string prefix = "kinemesh::";
  for (const std::string& label : labels) {
    CAPTURE(label);
    REQUIRE(label.rfind(prefix, 0) == 0);
    const std::string literal = '"' + label.substr(prefix.size()) + '"';
    CHECK(sources.find(literal) != std::string::npos);
    CHECK(sources.find(literal) == sources.rfind(literal));
  }
}

TEST_CASE("the phases of a run are regions, which nest") {
  const LaunchLog log;
  Observer observer;
  REQUIRE(run(testing::system_in_time({12, 11}), observer).succeeded());
  const std::set<std::string> paths(log.regions.begin(), log.regions.end());
  for (const char* path :
       {"/kinemesh::evolve/kinemesh::monitor", "/kinemesh::evolve/kinemesh::output",
        "/kinemesh::evolve/kinemesh::mesh/kinemesh::linear::prepare",
        "/kinemesh::evolve/kinemesh::pde/kinemesh::newton::linearise",
        "/kinemesh::evolve/kinemesh::pde/kinemesh::newton::correct_defect"}) {
    CAPTURE(path);
    CHECK(paths.count(path) == 1);
  }
  CHECK(log.open_regions.empty());
}
