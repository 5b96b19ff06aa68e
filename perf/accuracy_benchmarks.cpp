// What the higher order, the estimate and a tolerance cost, on Burgers' equation.
#include <fmt/format.h>

#include "kernels/core/threads.hpp"
#include "perf/benchmarks.hpp"
#include "perf/problems.hpp"

namespace kinemesh::perf {
namespace {

Problem burgers_with(bool is_plane, std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), "mesh={}");
  return problem_in(is_plane ? "examples/burgers2d.toml" : "examples/burgers1d.toml", overrides);
}

void add_timed(const std::string& name, int size, const Problem& problem) {
  add("accuracy/" + name, size, [problem](benchmark::State& state, int /*size*/) {
    const host::OneThread one_thread;
    while (state.KeepRunning()) {
      const Summary summary = outcome_of(problem).summary;
      record_time(state, summary.seconds);
      state.counters["over_last"] = summary.seconds / summary.attempts.back().seconds;
    }
  })->Iterations(3);
}

}  // namespace

void add_accuracy_benchmarks() {
  for (const bool is_plane : {false, true}) {
    const std::string space = is_plane ? "plane" : "line";
    // All orders get the same steps, or the same tolerance of them.
    const std::string steps = is_plane ? "time.step=0.01" : "time.tolerance=1e-8";
    for (const int order : {2, 4}) {
      for (const bool estimates : {false, true}) {
        for (const int nodes : accuracy_nodes) {
          add_timed(
              fmt::format("{}_order_{}{}", space, order, estimates ? "_estimated" : ""), nodes,
              burgers_with(is_plane,
                           {steps, fmt::format("domain.nodes={}", nodes),
                            fmt::format("accuracy={{order={}, estimate={}}}", order, estimates)}));
        }
      }
    }
    for (const int digits : accuracy_digits) {
      add_timed(
          space + "_tolerance", digits,
          burgers_with(is_plane, {is_plane ? "domain={x=[0, 1], y=[0, 1]}" : "domain.nodes=41",
                                  is_plane ? "time={start=0.25, end=1.5}" : "time={end=1}",
                                  fmt::format("accuracy.tolerance=1e-{}", digits)}));
    }
  }
}

}  // namespace kinemesh::perf
