// The problems of the benchmarks. Examples 4.1 and 4.2 are those of Huang (2001).
#pragma once

#include "driver/report.hpp"
#include "kernels/linear/stencil.hpp"
#include "problem/problem.hpp"

namespace kinemesh::perf {

inline constexpr double viscosity = 0.005;

/// Example 4.1: arclength, beta 0.5, four passes.
Problem two_fronts(int nodes);

/// Example 4.2, with the step 0.01.
Problem burgers(int nodes, const char* method, int coarsening);

/// A case file of the source tree, with KEY=VALUE overrides.
Problem problem_in(const std::string& file, const std::vector<std::string>& overrides);

/// At order 2 and with no estimate, as in the papers. accuracy_benchmarks.cpp times those two.
inline Problem example(const std::string& name, std::vector<std::string> overrides) {
  overrides.emplace_back("accuracy={order=2, estimate=false}");
  return problem_in("examples/" + name + ".toml", overrides);
}

struct Outcome {
  Summary summary;
  std::vector<Snapshot> saved;

  const Snapshot& last() const { return saved.back(); }
};

Outcome attempt(const Problem& problem);

/// The same, but it throws std::runtime_error if the run fails.
Outcome outcome_of(const Problem& problem);

/// Between the same nodes of two meshes, along x or y, in these units.
double largest_distance(const Snapshot& a, const Snapshot& b, Vector units);

/// The system of a step of 0.5 at the steady mesh of Example 4.1, for the new y coordinate.
struct MeshSystem {
  explicit MeshSystem(int nodes);

  Stencil matrix() const { return {{rhs.extent()}, coefficients}; }

  Array<> coefficients;
  Array<> rhs;
};

}  // namespace kinemesh::perf
