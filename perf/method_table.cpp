// Each method, with its defaults, on the cases of perf/cases.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>

#include "kernels/core/threads.hpp"
#include "kinemesh/error.hpp"
#include "perf/benchmarks.hpp"
#include "perf/problems.hpp"

namespace kinemesh::perf {
namespace {

constexpr const char* cases[] = {"line_front", "plane_front", "pulse"};
constexpr const char* methods[] = {"fixed",          "variational", "monge-ampere", "mmpde",
                                   "stochastic",     "gcl",         "levelset",     "deformation",
                                   "equidistribute", "mfd",         "mfe",          "gwmfe",
                                   "characteristics"};

std::string error_and_time(const std::string& name, const std::string& method) {
  Problem problem;
  try {
    problem = problem_in("perf/cases/" + name + ".toml", {"mesh.method=" + method});
  } catch (const InputError&) {
    return "not offered |";
  }
  const Summary summary = attempt(problem).summary;
  if (!summary.succeeded()) return fmt::format("{} at t = {:.2g} |", summary.status, *summary.time);
  return fmt::format("{:.1e} | {:.2g}", summary.errors.front().l2, summary.seconds);
}

}  // namespace

void print_method_table() {
  const host::OneThread one_thread;
  fmt::print("| Method | `{}` | Seconds |\n", fmt::join(cases, "` | Seconds | `"));
  fmt::print("|---|---|---|---|---|---|---|\n");
  for (const char* method : methods) {
    fmt::print("| `{}` |", method);
    for (const char* name : cases) fmt::print(" {} |", error_and_time(name, method));
    fmt::print("\n");
    std::fflush(stdout);
  }
}

}  // namespace kinemesh::perf
