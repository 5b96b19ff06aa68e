// One mesh system, solved by kinemesh and by its peers.
#include <fmt/format.h>

#include <stdexcept>

#include "kernels/core/algebra.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/core/threads.hpp"
#include "kernels/linear/product.hpp"
#include "linear/solver.hpp"
#include "linear/stencil_operator.hpp"
#include "perf/benchmarks.hpp"
#include "perf/peers.hpp"
#include "perf/problems.hpp"
#include "perf/timing.hpp"
#include "tests/support/launch_log.hpp"

namespace kinemesh::perf {
namespace {

/// Finding the steady mesh takes longer than solving its system, so the last one is kept.
const HostSystem& system_with(int nodes) {
  static HostSystem kept;
  if (kept.nodes.nx() != nodes) {
    const MeshSystem system(nodes);
    kept = {system.rhs.extent(), download(system.coefficients), download(system.rhs)};
  }
  return kept;
}

Solution solve_by_kinemesh(const HostSystem& system) {
  const host::OneThread one_thread;
  const Array<> coefficients = upload("coefficients", system.nodes, system.coefficients);
  const Array<> rhs = upload("rhs", system.nodes, system.rhs);
  const Array<> values("solution", system.nodes);
  const Stencil matrix{{system.nodes}, coefficients};
  Solution solution;
  solution.seconds = seconds_of([&] {
    StencilOperator prepared(matrix);
    prepared.prepare();
    const auto solver = make_bicgstab(matrix.shape.nodes, 1);
    solution.iterations = solver->solve(prepared, rhs, values, {relative_tolerance}).iterations;
  });
  solution.values = download(values);
  return solution;
}

double relative_residual(const HostSystem& system, const Solution& solution) {
  const Array<> coefficients = upload("coefficients", system.nodes, system.coefficients);
  const Array<> rhs = upload("rhs", system.nodes, system.rhs);
  const Array<> residual("residual", system.nodes);
  kernels::multiply({{system.nodes}, coefficients},
                    upload("solution", system.nodes, solution.values), residual);
  kernels::combine(1, rhs, -1, residual, residual);
  return kernels::root_mean_square(residual) / kernels::root_mean_square(rhs);
}

template <class Solve>
void add_solver(const char* name, int nodes, int repeats, Solve solve) {
  add(std::string("solve/") + name, nodes, [solve](benchmark::State& state, int side) {
    const HostSystem& system = system_with(side);
    while (state.KeepRunning()) {
      const Solution solution = solve(system);
      const double residual = relative_residual(system, solution);
      if (!(residual <= relative_tolerance))
        throw std::runtime_error(fmt::format("it stops at a residual of {:.2g}", residual));
      record_time(state, solution.seconds);
      state.counters["krylov_iterations"] = solution.iterations;
      state.counters["residual"] = residual;
    }
  })->Iterations(repeats);
}

/// What one more iteration adds.
void count_launches(benchmark::State& state, int nodes) {
  const HostSystem& system = system_with(nodes);
  const Array<> coefficients = upload("coefficients", system.nodes, system.coefficients);
  const Array<> solution("solution", system.nodes);
  const Stencil matrix{{system.nodes}, coefficients};
  StencilOperator prepared(matrix);
  prepared.prepare();
  const auto solver = make_bicgstab(matrix.shape.nodes, 1);
  for (int iterations = 1; state.KeepRunning(); ++iterations) {
    const Array<> rhs = upload("rhs", system.nodes, system.rhs);
    const LaunchLog log;
    state.SetIterationTime(seconds_of([&] {
      solver->solve(prepared, rhs, solution, {0, 0, iterations});
    }));
    state.counters["launches"] =
        static_cast<double>(log.launches.size()) - state.counters["launches"];
    state.counters["host_waits"] = log.waits - state.counters["host_waits"];
  }
}

}  // namespace

void add_solver_benchmarks() {
  for (const int nodes : {513, 1025}) {
    add_solver("kinemesh", nodes, 3, solve_by_kinemesh);
    add_solver("hypre_smg", nodes, 3,
               [](const HostSystem& system) { return solve_by_hypre(system, HypreCycle::smg); });
    add_solver("hypre_pfmg", nodes, 1,
               [](const HostSystem& system) { return solve_by_hypre(system, HypreCycle::pfmg); });
    add_solver("eigen_ilut", nodes, 1, solve_by_eigen);
    add("solve/iteration", nodes, count_launches)->Iterations(2);
  }
}

}  // namespace kinemesh::perf
