// Takes Google Benchmark's flags, and also --slow, --stochastic-table, --method-table and
// --roofline=PICTURE.
#include <fmt/format.h>

#include <string_view>

#include "kernels/core/runtime.hpp"
#include "perf/benchmarks.hpp"
#include "perf/report.hpp"

namespace {

using namespace kinemesh;

// The exit statuses.
constexpr int missed = 1;
constexpr int failed = 3;

/// Prints each benchmark as it ends, and keeps its counters for the ratios.
class Recorder : public benchmark::ConsoleReporter {
 public:
  Recorder() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      for (const auto& [name, counter] : run.counters)
        results.record(run.run_name.function_name, name, counter);
    }
    ConsoleReporter::ReportRuns(runs);
  }

  perf::Results results;
};

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  bool slow = false;
  bool stochastic_table = false;
  bool method_table = false;
  std::string roofline = "roofline.png";
  for (int n = 1; n < argc; ++n) {
    const std::string_view argument = argv[n];
    const std::string_view picture_flag = "--roofline=";
    if (argument == "--slow") {
      slow = true;
    } else if (argument == "--stochastic-table") {
      stochastic_table = true;
    } else if (argument == "--method-table") {
      method_table = true;
    } else if (argument.substr(0, picture_flag.size()) == picture_flag) {
      roofline = argument.substr(picture_flag.size());
    } else {
      fmt::print(stderr, "unknown flag '{}'; see docs/performance.md\n", argument);
      return 2;
    }
  }
  try {
    const Runtime runtime;
    if (stochastic_table) return perf::print_stochastic_table() ? 0 : missed;
    if (method_table) {
      perf::print_method_table();
      return 0;
    }
    benchmark::AddCustomContext("back_end", backend().name + " " + device_name());
    benchmark::AddCustomContext("threads", std::to_string(thread_count()));
    perf::add_kernel_benchmarks();
    perf::add_solver_benchmarks();
    perf::add_run_benchmarks(slow);
    perf::add_stochastic_benchmarks();
    perf::add_line_benchmarks();
    perf::add_system_benchmarks();
    perf::add_accuracy_benchmarks();
    perf::add_reading_benchmarks();
    Recorder recorder;
    benchmark::RunSpecifiedBenchmarks(&recorder);
    const int misses = perf::print_report(recorder.results);
    perf::draw_roofline(recorder.results, roofline);
    if (misses > 0) fmt::print("\nAims missed: {}\n", misses);
    if (perf::failures > 0) return failed;
    return misses > 0 ? missed : 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "a benchmark failed: {}\n", error.what());
    return failed;
  }
}
