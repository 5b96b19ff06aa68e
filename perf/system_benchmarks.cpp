// Systems of equations: how their cost grows with the mesh and with the fields.
#include <fmt/format.h>

#include "kernels/core/threads.hpp"
#include "perf/benchmarks.hpp"
#include "perf/problems.hpp"

namespace kinemesh::perf {
namespace {

void add_system(const std::string& name, int size, int repeats, Problem (*problem_of)(int)) {
  add("system/" + name, size, [problem_of](benchmark::State& state, int count) {
    const host::OneThread one_thread;
    const Problem problem = problem_of(count);
    Summary summary;
    while (state.KeepRunning()) {
      summary = outcome_of(problem).summary;
      record_time(state, summary.seconds);
    }
    state.counters["krylov_a_step"] = summary.work.krylov_iterations / summary.steps;
    state.counters["array_bytes"] = summary.work.most_array_bytes;
    state.counters["lowest"] = summary.fields.front().lowest;
  })->Iterations(repeats);
}

Problem cavity(int nodes) { return example("cavity", {fmt::format("domain.nodes={}", nodes)}); }

/// Ten steps of a drop that rounds itself off.
Problem cahn_hilliard(int nodes) {
  return example("cahn_hilliard",
                 {fmt::format("domain.nodes={}", nodes), "parameters.eps=0.05", "time.end=0.002",
                  "time.step=0.0002", "time.outputs=1",
                  "fields.c.initial=tanh((hypot(x - 0.5, 1.5*(y - 0.5)) - 0.3)/(sqrt(2)*eps))"});
}

/// Each field diffuses, and trades with the two beside it.
template <bool IsPlane>
Problem chain(int fields) {
  std::vector<std::string> overrides{"fields={}", "time={end=0.1, step=0.01, outputs=1}",
                                     "domain.nodes=41", "mesh={}"};
  for (int n = 0; n < fields; ++n) {
    overrides.push_back(
        fmt::format("fields.u{0}={{diffusion=0.01, source='u{1} - 2*u{0} + u{2}', "
                    "initial='tanh(9*(x + {3} - 1))'}}",
                    n, (n + fields - 1) % fields, (n + 1) % fields, IsPlane ? "y" : "0.5"));
  }
  return example(IsPlane ? "burgers2d" : "burgers1d", overrides);
}

}  // namespace

void add_system_benchmarks() {
  add_system("cavity", 65, 5, cavity);
  for (const int nodes : {41, 321}) {
    add_system("cavity", nodes, 1, cavity);
    add_system("cahn_hilliard", nodes, 1, cahn_hilliard);
  }
  for (const int fields : {5, 50}) {
    add_system("chain_1d", fields, 3, chain<false>);
    add_system("chain_2d", fields, 3, chain<true>);
  }
}

}  // namespace kinemesh::perf
