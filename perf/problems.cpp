#include "perf/problems.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "build_facts.hpp"
#include "driver/run.hpp"
#include "formula/parser.hpp"
#include "io/case/case.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/movers/mmpde/mmpde.hpp"
#include "monitor/monitor.hpp"
#include "monitor/smoother.hpp"

namespace kinemesh::perf {
namespace {

Formula formula(const char* text) {
  Scope scope = Scope::of_variables({"x", "y", "t", "u"});
  scope.names["a"] = viscosity;
  return {parse(text, scope), text};
}

struct Keeper : Observer {
  void save(const Snapshot& snapshot) override { saved.push_back(snapshot); }
  std::vector<Snapshot> saved;
};

}  // namespace

Problem two_fronts(int nodes) {
  Problem problem;
  problem.domain = {{0, 0}, {4, 2}, {nodes, nodes}};
  problem.givens.push_back({"u", formula("tanh(50*y) - tanh(50*(0.5*x - y - 1))")});
  return problem;
}

Problem burgers(int nodes, const char* method, int coarsening) {
  const Formula exact = formula("1/(1 + exp((x + y - t)/(2*a)))");
  const Formula flux = formula("u^2/2");
  Unknown u{"u", {}, exact, exact, {}};
  for (const int axis : {0, 1}) {
    u.terms.add(Role::flux, axis, flux);
    u.terms.add(Role::diffusion, axis, formula("a"));
  }
  u.boundary.fill({WallCondition::value, exact});
  Problem problem;
  problem.domain.nodes = {nodes, nodes};
  problem.unknowns.push_back(u);
  problem.mover.method = method;
  problem.mover.coarsening = coarsening;
  problem.smoothing.passes =
      default_passes(coarsened(problem.domain.nodes, coarsening), Job::evolve);
  problem.time = TimeSettings{0.25, {1.5}, 0.01};
  return problem;
}

Problem problem_in(const std::string& file, const std::vector<std::string>& overrides) {
  return read_case(std::filesystem::path(build_facts::source_folder) / file, overrides).problem;
}

Outcome attempt(const Problem& problem) {
  Keeper keeper;
  const Summary summary = run(problem, keeper);
  return {summary, std::move(keeper.saved)};
}

Outcome outcome_of(const Problem& problem) {
  Outcome outcome = attempt(problem);
  if (!outcome.summary.succeeded()) throw std::runtime_error(outcome.summary.message);
  return outcome;
}

double largest_distance(const Snapshot& a, const Snapshot& b, Vector units) {
  double largest = 0;
  for (std::size_t n = 0; n < a.x.size(); ++n) {
    largest = std::max(
        {largest, std::abs(a.x[n] - b.x[n]) / units.x, std::abs(a.y[n] - b.y[n]) / units.y});
  }
  return largest;
}

MeshSystem::MeshSystem(int nodes) {
  constexpr double step = 0.5;
  const Problem problem = two_fronts(nodes);
  const Extent extent = problem.domain.nodes;
  Snapshot steady = outcome_of(problem).last();
  steady.x.insert(steady.x.end(), steady.y.begin(), steady.y.end());
  const Array<> mesh = upload("mesh", extent, steady.x);
  const Array<> u = upload("u", extent, steady.fields.front().second);
  kernels::fill_ghosts(mesh);
  kernels::fill_ghosts(u);
  const Array<> monitor("monitor", extent, tensor_entries(extent));
  make_monitor({problem.monitor, problem.domain, {"u"}})->evaluate({0, mesh, u}, monitor);
  Smoother(extent, problem.smoothing.passes).apply(monitor);

  coefficients = Array<>("coefficients", extent, stencil_points);
  const Array<> forces("forces", extent, 2);
  kernels::assemble_mmpde({{4, 2}, Balance::coefficients, WallNodes::fixed, Motion::displacement},
                          mesh, monitor, step, coefficients, forces);
  // The paper's form is (1 / step - A) y = y_old / step. The walls' values go to the right-hand
  // side, since hypre's multigrid fails on rows that refer to rows of quite another size.
  std::vector<double> matrix = download(coefficients);
  std::vector<double> right(extent.count());
  const auto on_wall = [&](int node) {
    return node % nodes % (nodes - 1) == 0 || node / nodes % (nodes - 1) == 0;
  };
  for (int node = 0; node < nodes * nodes; ++node) {
    if (on_wall(node)) continue;
    right[node] = steady.y[node] / step;
    for (int p = 0; p < stencil_points; ++p) {
      const int neighbour = node + (p / 3 - 1) * nodes + p % 3 - 1;
      if (on_wall(neighbour))
        right[node] -= std::exchange(matrix[p * extent.count() + node], 0) * steady.y[neighbour];
    }
  }
  coefficients = upload("coefficients", extent, matrix);
  rhs = upload("rhs", extent, right);
}

}  // namespace kinemesh::perf
