// The four examples of Bihlo, Haynes and Walsh at their sizes and with their estimator.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "perf/benchmarks.hpp"
#include "perf/problems.hpp"

namespace kinemesh::perf {
namespace {

/// What the paper prints for 2x2, 3x3 and 4x4 subdomains at one time.
struct Published {
  double time;
  std::array<double, 3> r_max;
  std::array<double, 3> r_mean;
  std::array<double, 4> error{};  ///< with the single domain's first
};

struct Limits {
  double distance;
  std::array<double, 2> r_max;
  double r_mean;  ///< on its difference from 1
};

struct Example {
  const char* name;
  std::vector<std::string> overrides;
  int paths;
  Limits limits;
  std::vector<Published> published;
};

const std::vector<Example> examples{
    {"stochastic_burgers",
     {},
     10'000,
     {0.003, {0.95, 1.03}, 0.002},
     {{0.75, {0.99, 0.95, 0.95}, {0.99, 0.98, 0.98}, {0.027, 0.023, 0.031, 0.026}},
      {1, {0.99, 0.97, 0.97}, {0.99, 0.99, 0.99}, {0.031, 0.033, 0.320, 0.034}},
      {1.25, {1, 0.92, 1}, {1, 1, 1}, {0.030, 0.031, 0.35, 0.24}}}},
    {"five_rings", {}, 10'000, {0.012, {0.96, 1.02}, 0.005}, {{0.05, {1, 1, 1}, {1, 1, 1}}}},
    {"periodic_burgers",
     {},
     1000,
     {0.03, {0.90, 1.03}, 0.005},
     {{0.85, {0.99, 1, 0.99}, {1, 1, 1}}, {1, {0.99, 0.99, 0.99}, {1, 1, 1}}}},
    {"dam_break",
     {"mesh={method='stochastic', start='uniform'}",
      "monitor={contrast='sqrt(11)', fields=['h'], smoothing=0, memory=0}"},
     1000,
     {0.03, {0.96, 1.02}, 0.002},
     {{0.05, {0.99, 0.97, 0.99}, {1, 1, 1}}, {0.15, {0.99, 0.99, 0.99}, {1, 1, 1}}}}};

struct Distortion {
  double largest = 0;
  double sum = 0;
};

/// Of Q = |J|^2 / (2 det J) at the cells' centres, the paper's (8).
Distortion distortion_of(const Snapshot& mesh) {
  const auto node = [&](int n) { return Vector{mesh.x[n], mesh.y[n]}; };
  const int nx = mesh.nodes.nx();
  Distortion result;
  for (int j = 0; j + 1 < mesh.nodes.ny(); ++j) {
    for (int n = nx * j; n + 1 < nx * (j + 1); ++n) {
      const Vector rising = node(n + nx + 1) - node(n);
      const Vector falling = node(n + 1) - node(n + nx);
      const double q = (dot(rising, rising) + dot(falling, falling)) / (2 * cross(falling, rising));
      result.largest = std::max(result.largest, q);
      result.sum += q;
    }
  }
  return result;
}

/// The largest, against the exact solution of the first example.
double burgers_error(const Snapshot& state) {
  double largest = 0;
  for (std::size_t n = 0; n < state.x.size(); ++n) {
    const double exact =
        1 / (1 + std::exp((state.x[n] + state.y[n] - state.time) / (2 * viscosity)));
    largest = std::max(largest, std::abs(state.fields.front().second[n] - exact));
  }
  return largest;
}

Outcome run_with(const Example& entry, int subdomains) {
  Problem problem = problem_in(fmt::format("examples/{}.toml", entry.name), entry.overrides);
  problem.mover.sampling.subdomains = {subdomains, subdomains};
  problem.mover.sampling.paths = entry.paths;
  problem.mover.sampling.control_variate = false;
  problem.time->outputs.clear();
  for (const Published& row : entry.published) problem.time->outputs.push_back(row.time);
  return outcome_of(problem);
}

bool print_row(const Example& entry, const Published& paper, int subdomains, const Snapshot& single,
               const Snapshot& divided) {
  const Limits& limits = entry.limits;
  const double distance = largest_distance(single, divided, {1, 1});
  const Distortion reference = distortion_of(single);
  const Distortion distortion = distortion_of(divided);
  const double r_max = reference.largest / distortion.largest;
  const double r_mean = reference.sum / distortion.sum;
  bool within = distance <= limits.distance && r_max >= limits.r_max[0] &&
                r_max <= limits.r_max[1] && std::abs(r_mean - 1) <= limits.r_mean;
  fmt::print("{:<20}{:<6}{}x{}  {:.4f}    {:.3f} [{:.2f}]  {:.4f} [{:.2f}]", entry.name, paper.time,
             subdomains, subdomains, distance, r_max, paper.r_max.at(subdomains - 2), r_mean,
             paper.r_mean.at(subdomains - 2));
  if (paper.error[0] > 0) {
    const double error = burgers_error(divided);
    const double single_error = burgers_error(single);
    within = within && single_error <= 0.04 && error <= 1.1 * single_error;
    fmt::print("  {:.3f} [{:.3f}]  {:.3f} [{:.3f}]", error, paper.error.at(subdomains - 1),
               single_error, paper.error[0]);
  }
  fmt::print("{}\n", within ? "" : "  OUTSIDE THE LIMITS");
  std::fflush(stdout);
  return within;
}

}  // namespace

bool print_stochastic_table() {
  fmt::print("{:<20}{:<6}{:<5}{:<10}{:<14}{:<15}{:<15}{}\n", "example [paper]", "t", "cut",
             "distance", "R max", "R mean", "error", "on one domain");
  bool within = true;
  for (const Example& entry : examples) {
    const Outcome single = run_with(entry, 1);
    for (const int subdomains : {2, 3, 4}) {
      const Outcome divided = run_with(entry, subdomains);
      for (std::size_t n = 0; n < entry.published.size(); ++n) {
        within &= print_row(entry, entry.published[n], subdomains, single.saved.at(n + 1),
                            divided.saved.at(n + 1));
      }
    }
  }
  return within;
}

}  // namespace kinemesh::perf
