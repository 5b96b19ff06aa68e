// The groups of benchmarks. Names are "group/what/nodes a side".
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <exception>
#include <string>

namespace kinemesh::perf {

inline constexpr int cached_nodes = 65;
inline constexpr int large_nodes = 2049;
inline constexpr int stochastic_nodes = 41;
/// The node counts from which a search in 1D begins; both are far too few.
inline constexpr int fewest_moving = 31;
inline constexpr int fewest_fixed = 1001;
inline constexpr int explicit_orders[] = {2, 6};
inline constexpr int accuracy_nodes[] = {81, 161};
inline constexpr int accuracy_digits[] = {4, 5};  ///< of tolerances
inline constexpr int field_sizes[] = {1000, 2000, 4000};

void add_kernel_benchmarks();
void add_solver_benchmarks();
void add_stochastic_benchmarks();
void add_line_benchmarks();
void add_system_benchmarks();
void add_accuracy_benchmarks();
void add_reading_benchmarks();

/// With `slow`, also an adaptation at 4097x4097.
void add_run_benchmarks(bool slow);

/// Our figures beside those of Bihlo, Haynes and Walsh. False if one lies outside its limits.
bool print_stochastic_table();

/// The table of docs/choosing.md.
void print_method_table();

/// Takes the time of one repeat, and keeps the counters that Results::times compares.
inline void record_time(benchmark::State& state, double seconds) {
  state.SetIterationTime(seconds);
  auto& counters = state.counters;
  counters.try_emplace("first_seconds", seconds);
  counters["seconds"] =
      std::min<double>(counters.try_emplace("seconds", seconds).first->second, seconds);
  counters["repeats"] += 1;
}

/// How many benchmarks have thrown. Each version of Google Benchmark tells that in another way.
inline int failures = 0;

/// Each iteration of `body` sets its own time. One that fails does not stop the others.
template <class Body>
auto* add(const std::string& name, int nodes, const Body& body) {
  return benchmark::RegisterBenchmark((name + "/" + std::to_string(nodes)).c_str(),
                                      [=](benchmark::State& state) {
                                        try {
                                          body(state, nodes);
                                        } catch (const std::exception& error) {
                                          ++failures;
                                          state.counters.clear();
                                          state.SkipWithError(error.what());
                                        }
                                      })
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace kinemesh::perf
