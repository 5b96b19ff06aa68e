// Whole runs.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <thread>

#include "kernels/core/threads.hpp"
#include "perf/benchmarks.hpp"
#include "perf/compiled_burgers.hpp"
#include "perf/explicit_burgers.hpp"
#include "perf/peak_memory.hpp"
#include "perf/problems.hpp"
#include "perf/timing.hpp"

namespace kinemesh::perf {
namespace {

enum class Cores { all, one, one_taken };

/// Stands for another program that keeps a core busy.
class BusyCore {
 public:
  BusyCore()
      : thread_([this] {
          while (!done_.load(std::memory_order_relaxed)) {
          }
        }) {}
  ~BusyCore() {
    done_ = true;
    thread_.join();
  }
  BusyCore(const BusyCore&) = delete;
  BusyCore& operator=(const BusyCore&) = delete;

 private:
  std::atomic<bool> done_{false};
  std::thread thread_;
};

void time_run(benchmark::State& state, const Problem& problem, Cores cores) {
  std::optional<host::OneThread> one_thread;
  std::optional<BusyCore> busy;
  if (cores == Cores::one) one_thread.emplace();
  if (cores == Cores::one_taken) busy.emplace();
  Outcome outcome;
  double best_adapting = 1e300;
  forget_peak_memory();
  while (state.KeepRunning()) {
    outcome = {};
    outcome = outcome_of(problem);
    record_time(state, outcome.summary.seconds);
    double adapting = 0;
    for (const auto& [part, seconds] : outcome.summary.seconds_in) {
      if (part == "monitor" || part == "mesh") adapting += seconds;
    }
    best_adapting = std::min(best_adapting, adapting);
  }
  state.counters["steps"] = outcome.summary.steps;
  state.counters["mesh_seconds_a_step"] = best_adapting / outcome.summary.steps;
  state.counters["min_jacobian"] = outcome.summary.quality.min_jacobian;
  if (problem.time) state.counters["error"] = outcome.summary.errors.front().integrated_l2;
  if (problem.mover.control == StepControl::paper) {
    const Outcome by_default = outcome_of(two_fronts(problem.domain.nodes.nx()));
    state.counters["distance"] =
        largest_distance(outcome.last(), by_default.last(), problem.domain.widths());
  }
  state.counters["peak_bytes_a_node"] = peak_memory() / problem.domain.nodes.count();
}

void add_run(const std::string& name, const Problem& problem, int repeats,
             Cores cores = Cores::all) {
  add("run/" + name, problem.domain.nodes.nx(), [problem, cores](benchmark::State& state, int) {
    time_run(state, problem, cores);
  })->Iterations(repeats);
}

/// The rival gets the fewest nodes, to a twentieth, with which it is as accurate at the end.
void race_explicit_solver(benchmark::State& state, int nodes, int order) {
  const host::OneThread one_thread;
  Problem problem = burgers(nodes, "mmpde", 2);
  problem.time->outputs = {1.25};
  const double error = outcome_of(problem).summary.errors.front().l2;
  ExplicitBurgers rival{order, nodes, viscosity, problem.time->start, problem.time->outputs.back()};
  while (!(error_of(rival) <= error)) {
    rival.nodes += rival.nodes / 20;
    if (rival.nodes > 25 * nodes) throw std::runtime_error("the rival does not reach that error");
  }
  double own_best = HUGE_VAL;
  while (state.KeepRunning()) {
    record_time(state, seconds_of([&] { state.counters["error"] = error_of(rival); }));
    own_best = std::min(own_best, outcome_of(problem).summary.seconds);
  }
  state.counters["nodes"] = rival.nodes;
  state.counters["own_seconds"] = own_best;
  state.counters["own_error"] = error;
}

Problem as_in_paper(Problem problem, MeshSolver solver) {
  problem.mover.control = StepControl::paper;
  problem.mover.solver = solver;
  return problem;
}

Problem compiled(Problem problem) {
  problem.compiled_terms = compiled_burgers(viscosity);
  return problem;
}

}  // namespace

void add_run_benchmarks(bool slow) {
  add_run("two_level", burgers(41, "mmpde", 2), 3, Cores::one);
  add_run("fixed", burgers(321, "fixed", 1), 3, Cores::one);
  for (const int order : explicit_orders) {
    add("run/explicit_" + std::to_string(order), 41, [order](benchmark::State& state, int nodes) {
      race_explicit_solver(state, nodes, order);
    })->Iterations(5);
  }
  add_run("typed", burgers(81, "mmpde", 4), 3);
  add_run("compiled", compiled(burgers(81, "mmpde", 4)), 3);
  add_run("burgers", burgers(21, "mmpde", 1), 5);
  add_run("burgers_one_thread", burgers(21, "mmpde", 1), 5, Cores::one);
  add_run("adapt_one_thread", two_fronts(513), 3, Cores::one);
  add_run("adapt_core_taken", two_fronts(513), 3, Cores::one_taken);
  for (const int nodes : {65, 129})
    add_run("shell", problem_in("examples/shell.toml", {"domain.nodes=" + std::to_string(nodes)}),
            2);
  for (const int nodes : {129, 257, 513}) add_run("adapt", two_fronts(nodes), 3);
  for (const int nodes : {1025, 2049}) add_run("adapt", two_fronts(nodes), 1);
  if (slow) add_run("adapt", two_fronts(4097), 1);
  add_run("paper", as_in_paper(two_fronts(129), MeshSolver::ilu), 1);
  // ILU takes hours on a large mesh. With multigrid in its place the ratio is a lower bound.
  add_run("paper_control", as_in_paper(two_fronts(513), MeshSolver::multigrid), 1);
}

}  // namespace kinemesh::perf
