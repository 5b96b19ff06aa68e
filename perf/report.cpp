#include "perf/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "kernels/core/runtime.hpp"
#include "perf/aims.hpp"
#include "perf/benchmarks.hpp"
#include "perf/field_files.hpp"

namespace kinemesh::perf {
namespace {

Aim if_threaded(const Aim& aim) { return thread_count() > 1 && !backend().is_gpu ? aim : Aim{}; }

void print_kernels(const Results& results, Rows& row) {
  if (results.kernels().empty()) return;
  fmt::print("\n{:<14}{:>12}  {:>28}  {:>28}\n", "kernel", "bytes a node",
             fmt::format("{0}x{0}: Mnodes/s GB/s triad", cached_nodes),
             fmt::format("{0}x{0}: Mnodes/s GB/s triad", large_nodes));
  for (const std::string& kernel : results.kernels()) {
    const double bytes = std::fmax(results("kernel/" + kernel, cached_nodes, "bytes_a_node"),
                                   results("kernel/" + kernel, large_nodes, "bytes_a_node"));
    fmt::print("{:<14}{:>12.0f}", kernel, bytes);
    for (const int nodes : {cached_nodes, large_nodes}) {
      const double rate = results.rate(kernel, nodes, "bytes");
      fmt::print("  {:>16.0f}{:>6.1f}{:>5.0f}%", rate / bytes / 1e6, rate / 1e9,
                 100 * rate / results.rate("triad", nodes, "bytes"));
    }
    fmt::print("\n");
  }
  const auto speed = [&](const char* name) { return results(name, large_nodes, "nodes_a_second"); };
  fmt::print("\n");
  row("peak arithmetic, Gflop/s", results.rate("arithmetic", large_nodes, "flops") / 1e9);
  row("nine-point product against Kokkos Kernels' CSR product",
      speed("kernel/product") / speed("kernel/csr_product"), at_least(1.8));
  for (const std::string kernel : {"assembly", "smoother", "transfer", "v_cycle"}) {
    row(kernel + ", share of the triad",
        results.rate(kernel, large_nodes, "bytes") / results.rate("triad", large_nodes, "bytes"),
        at_least(0.8));
  }
  row("arithmetic on all threads against one",
      speed("kernel/arithmetic") / speed("one_thread/arithmetic"), if_threaded(at_least(1.7)));
}

void print_solvers(const Results& results, Rows& row) {
  for (const int n : {513, 1025}) {
    const std::string system = fmt::format("mesh system {0}x{0}: ", n);
    const auto gain = [&](const char* peer) { return results.times(peer, n, "solve/kinemesh", n); };
    row(system + "against hypre's better solver",
        std::fmin(gain("solve/hypre_smg"), gain("solve/hypre_pfmg")), at_least(4));
    row(system + "against Eigen", gain("solve/eigen_ilut"), at_least(25));
    row(system + "iterations", results("solve/kinemesh", n, "krylov_iterations"));
    row(system + "launches an iteration", results("solve/iteration", n, "launches"));
    row(system + "host waits an iteration", results("solve/iteration", n, "host_waits"));
  }
}

void print_runs(const Results& results, Rows& row) {
  row("Burgers, two-level 41x41 against fixed 321x321: speed",
      results.times("run/fixed", 321, "run/two_level", 41), at_least(30));
  row("Burgers, two-level 41x41 against fixed 321x321: accuracy",
      results("run/fixed", 321, "error") / results("run/two_level", 41, "error"), above(1));
  for (const int order : explicit_orders) {
    const auto race = [&](const char* counter) {
      return results(fmt::format("run/explicit_{}", order), 41, counter);
    };
    const std::string rival =
        fmt::format("Burgers, two-level 41x41 against explicit order {}: ", order);
    row(rival + "its nodes", race("nodes"));
    row(rival + "speed", race("seconds") / race("own_seconds"));
  }
  row("Burgers 81x81, time typed over time compiled",
      results("run/typed", 81) / results("run/compiled", 81), at_most(1.3));
  row("Burgers 21x21, time on all threads over time on one",
      results("run/burgers", 21) / results("run/burgers_one_thread", 21), at_most(1.2));
  const double alone = results("run/adapt_one_thread", 513);
  row("adaptation 513x513, all threads against one", alone / results("run/adapt", 513),
      if_threaded(at_least(1.5)));
  row("adaptation 513x513, time with a core taken over time on one",
      results("run/adapt_core_taken", 513) / alone, at_most(1.2));
  for (int n = 129; n <= 4097; n = 2 * n - 1) {
    const std::string adaptation = fmt::format("adaptation {0}x{0}, ", n);
    for (const auto& [name, what] :
         {std::pair{"run/paper", "algorithm"}, {"run/paper_control", "control"}}) {
      row(adaptation + "against the paper's " + what, results.times(name, n, "run/adapt", n),
          at_least(30));
      row(adaptation + "largest distance from that mesh", results(name, n, "distance"));
    }
    row(adaptation + "time over that for a quarter of the nodes",
        results.times("run/adapt", n, "run/adapt", n / 2 + 1), at_most(5));
    if (n >= large_nodes)
      row(adaptation + "peak bytes a node", results("run/adapt", n, "peak_bytes_a_node"),
          at_most(500));
  }
}

void print_accuracy(const Results& results, Rows& row) {
  for (const std::string space : {"line", "plane"}) {
    const std::string name = "accuracy/" + space;
    for (const int n : accuracy_nodes) {
      const std::string what = fmt::format("Burgers on a {}, {} nodes each way: ", space, n);
      row(what + "order 4 over order 2", results.times(name + "_order_4", n, name + "_order_2", n),
          at_most(2));
      for (const int order : {2, 4}) {
        const std::string plain = fmt::format("{}_order_{}", name, order);
        row(fmt::format("{}order {}, with the estimate", what, order),
            results.times(plain + "_estimated", n, plain, n), at_most(1.5));
      }
    }
    for (const int digits : accuracy_digits) {
      row(fmt::format("Burgers on a {}, tolerance 1e-{}: all attempts over the last", space,
                      digits),
          results(name + "_tolerance", digits, "over_last"), at_most(2.5));
    }
  }
}

void print_systems(const Results& results, Rows& row) {
  row("steady cavity 65x65 on one core, seconds", results("system/cavity", 65), at_most(2));
  row("steady cavity 65x65, least psi against Ghia's, per cent off",
      100 * std::abs(results("system/cavity", 65, "lowest") / -0.1034 - 1), at_most(1));
  for (const std::string name : {"cavity", "cahn_hilliard"}) {
    row(name + ", Krylov iterations a step at 321x321 over 41x41",
        results("system/" + name, 321, "krylov_a_step") /
            results("system/" + name, 41, "krylov_a_step"),
        at_most(2));
  }
  for (const std::string name : {"chain_1d", "chain_2d"}) {
    row(name + ", time of 50 fields over that of 5",
        results.times("system/" + name, 50, "system/" + name, 5), at_most(12));
  }
  row("chain_2d, memory of 50 fields over that of 5",
      results("system/chain_2d", 50, "array_bytes") / results("system/chain_2d", 5, "array_bytes"),
      at_most(12));
}

void print_shell(const Results& results, Rows& row) {
  const auto shell = [&](const char* counter, int nodes = 129) {
    return results("run/shell", nodes, counter);
  };
  row("shell 129x129x129, smallest corner Jacobian", shell("min_jacobian"), above(0));
  row("shell 129x129x129, peak bytes a node", shell("peak_bytes_a_node"), at_most(500));
  row("shell 129x129x129, time a step over that at 65x65x65",
      shell("mesh_seconds_a_step") / shell("mesh_seconds_a_step", 65), at_most(10));
}

void print_stochastic(const Results& results, Rows& row) {
  const auto rate = [&](const char* loop) {
    return results("stochastic/paths", stochastic_nodes, loop);
  };
  const auto run = [&](const char* counter) {
    return results("stochastic/estimators", stochastic_nodes, counter);
  };
  row("path substeps on one thread, millions a second", rate("one_thread") / 1e6);
  row("path substeps on one thread against the scalar loop", rate("one_thread") / rate("scalar"),
      at_least(15));
  row("path substeps on all threads against one", rate("all_threads") / rate("one_thread"),
      if_threaded(at_least(1.8)));
  row("stochastic default against the scalar paper's estimator: speed",
      run("plain_substeps") / rate("scalar") / run("seconds"), at_least(300));
  row("stochastic default against the paper's estimator: accuracy",
      run("plain_distance") / run("distance"), at_least(1));
  row("stochastic default, mesh time over that on a single domain",
      run("seconds") / run("single_seconds"));
}

void print_line(const Results& results, Rows& row) {
  const auto moving = [&](const char* counter) {
    return results("line/mfd", fewest_moving, counter);
  };
  const auto fixed = [&](const char* counter) {
    return results("line/fixed", fewest_fixed, counter);
  };
  row("1D Burgers to an L1 error of 1e-4: moving nodes", moving("nodes"));
  row("1D Burgers to an L1 error of 1e-4: fixed nodes", fixed("nodes"));
  row("1D Burgers to an L1 error of 1e-4: moving against fixed",
      fixed("seconds") / moving("seconds"), at_least(30));
  for (const int n : {1000, 10'000}) {
    row(fmt::format("1D step on {} nodes, time over that for a tenth of them", n),
        results("line/step", n) / results("line/step", n / 10), at_most(20));
  }
}

void print_reading(const Results& results, Rows& row) {
  for (const FieldFile& file : field_files()) {
    const std::string name = std::string("read/") + file.format;
    for (const int n : field_sizes) {
      const std::string field = fmt::format("{0} {1}x{1}, ", file.format, n);
      row(field + "time over that for a quarter of the values",
          results(name, n) / results(name, n / 2), at_most(8));
      // In a smaller field, the few megabytes that any run needs would count for much.
      const Aim target = n == field_sizes[2] ? at_most(3) : Aim{};
      row(field + "peak memory in arrays: reading", results(name, n, "peak_reading"), target);
      row(field + "peak memory in arrays: running", results(name, n, "peak_running"), target);
    }
  }
}

}  // namespace

void Results::record(const std::string& benchmark, const std::string& counter, double value) {
  values_[benchmark + "/" + counter] = value;
  const std::string group = "kernel/";
  if (benchmark.rfind(group, 0) != 0) return;
  const std::string kernel = benchmark.substr(group.size(), benchmark.rfind('/') - group.size());
  if (std::count(kernels_.begin(), kernels_.end(), kernel) == 0) kernels_.push_back(kernel);
}

double Results::operator()(const std::string& name, int nodes, const std::string& counter) const {
  const auto found = values_.find(fmt::format("{}/{}/{}", name, nodes, counter));
  return found == values_.end() ? NAN : found->second;
}

double Results::times(const std::string& name, int nodes, const std::string& other,
                      int other_nodes) const {
  const Results& of = *this;
  const bool is_even = of(name, nodes, "repeats") == of(other, other_nodes, "repeats");
  const char* counter = is_even ? "seconds" : "first_seconds";
  return of(name, nodes, counter) / of(other, other_nodes, counter);
}

double Results::rate(const std::string& kernel, int nodes, const std::string& unit) const {
  const std::string name = "kernel/" + kernel;
  return (*this)(name, nodes, "nodes_a_second") * (*this)(name, nodes, unit + "_a_node");
}

int print_report(const Results& results) {
  Rows row(stdout);
  print_kernels(results, row);
  print_solvers(results, row);
  print_runs(results, row);
  print_systems(results, row);
  print_accuracy(results, row);
  print_shell(results, row);
  print_stochastic(results, row);
  print_line(results, row);
  print_reading(results, row);
  return row.misses();
}

}  // namespace kinemesh::perf
