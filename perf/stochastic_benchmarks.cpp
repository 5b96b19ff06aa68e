// The stochastic mover against a scalar loop, on Burgers' equation between walls.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "kernels/core/mirror.hpp"
#include "kernels/core/threads.hpp"
#include "kernels/halo/halo.hpp"
#include "monitor/monitor.hpp"
#include "monitor/smoother.hpp"
#include "movers/stochastic/generator_step.hpp"
#include "perf/benchmarks.hpp"
#include "perf/problems.hpp"
#include "perf/scalar_paths.hpp"
#include "perf/timing.hpp"

namespace kinemesh::perf {
namespace {

constexpr const char* burgers_case = "stochastic_burgers";

/// The mesh and the density at t = 0.75.
struct Midway {
  Midway() : problem(example(burgers_case, {"mesh.subdomains=1", "time.end=0.75"})) {
    const Extent nodes = problem.domain.nodes;
    Snapshot last = outcome_of(problem).last();
    last.x.insert(last.x.end(), last.y.begin(), last.y.end());
    mesh = upload("mesh", nodes, last.x);
    const Array<> u = upload("u", nodes, last.fields.front().second);
    kernels::fill_ghosts(mesh);
    kernels::fill_ghosts(u);
    monitor = Array<>("monitor", nodes, tensor_components);
    problem.monitor.kind = "winslow";  // whose diagonal is the density
    make_monitor({problem.monitor, problem.domain, {"u"}})->evaluate({0, mesh, u}, monitor);
    Smoother(nodes, problem.smoothing.passes).apply(monitor);
    kernels::fill_ghosts(monitor);
  }

  ConstField density() const { return monitor.slice(0); }

  Problem problem;
  Array<> mesh;
  Array<> monitor;
};

/// One step of the paper's estimator, with its ten substeps, by the three contenders in turn.
void time_paths(benchmark::State& state, int nodes) {
  const Midway midway;
  const Domain& domain = midway.problem.domain;
  const PathStep step{reach_of(*midway.problem.time->step, domain), 10, 0, 0};
  SamplingSettings settings = example(burgers_case, {"mesh.control_variate=false"}).mover.sampling;
  settings.paths = 2048;
  const Decomposition cuts(domain.nodes, settings.subdomains, 1);
  const InterfaceSampler sampler(domain, settings, cuts);
  const Array<> moves("moves", domain.nodes, 2);
  const auto sample = [&] { sampler.sample(step, midway.density(), midway.mesh, moves); };
  const ScalarPaths job{
      nodes, download(midway.density()), download(midway.mesh), step.reach.x, step.substeps, 128};

  std::vector<Vector> places;
  const auto record = [&](const char* counter, int paths, double seconds) {
    const double rate = 1.0 * paths * step.substeps * cuts.sites.size() / seconds;
    state.counters[counter] = std::max<double>(state.counters[counter], rate);
  };
  while (state.KeepRunning()) {
    record("scalar", job.paths, seconds_of([&] { places = run_scalar_paths(job, cuts.sites); }));
    const double seconds = seconds_of(sample);
    state.SetIterationTime(seconds);
    record("all_threads", *settings.paths, seconds);
    const host::OneThread one_thread;
    record("one_thread", *settings.paths, seconds_of(sample));
  }

  double squares = 0;
  for (std::size_t n = 0; n < places.size(); ++n) {
    const double x =
        kernels::value_at(midway.mesh, cuts.sites[n]) + kernels::value_at(moves, cuts.sites[n]);
    squares += std::pow((places[n].x - x) / cell_of(domain).x, 2);
  }
  if (!(squares / places.size() < 2 * (2 * job.reach / job.paths)))
    throw std::runtime_error("the two loops differ by more than their noise");
}

/// Whole runs, and how far their meshes lie from that of a single domain.
void compare_estimators(benchmark::State& state, int /*nodes*/) {
  const std::string outputs = "time.outputs=50";
  const auto alone = [](const Problem& problem) {
    const host::OneThread one_thread;
    return outcome_of(problem);
  };
  const auto mesh_seconds = [](const Outcome& outcome) {
    const auto& parts = outcome.summary.seconds_in;
    return std::find_if(parts.begin(), parts.end(),
                        [](const auto& part) { return part.first == "mesh"; })
        ->second;
  };
  const Problem undivided = example(burgers_case, {outputs, "mesh.subdomains=1"});
  const Outcome single = alone(undivided);
  const auto distance = [&](const Outcome& outcome) {
    double largest = 0;
    for (std::size_t n = 0; n < single.saved.size(); ++n)
      largest = std::max(largest, largest_distance(outcome.saved[n], single.saved[n], {1, 1}));
    return largest;
  };
  double best = HUGE_VAL;
  double best_single = HUGE_VAL;
  while (state.KeepRunning()) {
    const Outcome by_default = alone(example(burgers_case, {outputs}));
    state.SetIterationTime(mesh_seconds(by_default));
    best = std::min(best, mesh_seconds(by_default));
    best_single = std::min(best_single, mesh_seconds(alone(undivided)));
    state.counters["distance"] = distance(by_default);
  }
  state.counters["seconds"] = best;
  state.counters["single_seconds"] = best_single;
  const Outcome plain = outcome_of(
      example(burgers_case, {outputs, "mesh.paths=10000", "mesh.control_variate=false"}));
  state.counters["plain_distance"] = distance(plain);
  state.counters["plain_substeps"] = plain.summary.sampling.substeps;
}

}  // namespace

void add_stochastic_benchmarks() {
  add("stochastic/paths", stochastic_nodes, time_paths)->Iterations(100);
  add("stochastic/estimators", stochastic_nodes, compare_estimators)->Iterations(3);
}

}  // namespace kinemesh::perf
