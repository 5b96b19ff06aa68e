// The bytes for each node are fitted to the peak memory of runs with one to fifty unknowns.

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <set>

#include "io/case/sections.hpp"
#include "io/size_guard.hpp"
#include "kernels/linear/blocks.hpp"
#include "kernels/linear/ilu.hpp"
#include "kinemesh/error.hpp"
#include "problem/uses.hpp"

namespace kinemesh::case_file {
namespace {

constexpr double most_derivative_terms = 5e6;

/// What the equations' formulas amount to.
struct Census {
  explicit Census(const std::vector<Unknown>& unknowns) {
    const Uses uses(unknowns);
    Graph reads;
    for (const Unknown& unknown : unknowns) {
      std::set<int>& read = reads.emplace_back(std::set{static_cast<int>(reads.size())});
      for (const auto& [role, axis, formula] : unknown.terms) {
        terms += formula.expression.terms().size();
        for (const Use& use : uses.in(formula.expression)) read.insert(use.unknown);
      }
      links += read.size();
      has_algebraic = has_algebraic || unknown.is_algebraic;
      const bool only_flows =
          !unknown.terms.has(Role::diffusion) && !unknown.terms.has(Role::source);
      upwind += unknown.scheme == Scheme::upwind;
      is_implicit = is_implicit || unknown.scheme == Scheme::central || !only_flows;
    }
    for (const std::vector<int>& cycle : cycles_of(reads)) {
      if (cycle.size() > 1)
        grouped_links += cycle.size() * std::min<double>(cycle.size(), kernels::largest_block);
    }
  }

  double terms = 0;
  double upwind = 0;
  double links = 0;          ///< from each equation to the unknowns that it reads, its own too
  double grouped_links = 0;  ///< of the block multigrid
  bool has_algebraic = false;
  bool is_implicit = false;
};

double bytes_of_mover(const Problem& problem) {
  const MoverSettings& mover = problem.mover;
  if (problem.method().is(MethodInfo::still)) return 0;
  double bytes = problem.method().bytes;
  if (problem.method().is(MethodInfo::directional) && problem.domain.nodes.is_solid()) bytes *= 1.5;
  if (mover.solver == MeshSolver::ilu)
    bytes = 1400 + kernels::IncompleteLu::work_bytes(problem.domain.nodes);
  if (problem.time) bytes += 170;
  return mover.coarsening > 1 ? 110 + bytes / std::pow(mover.coarsening, 2) : bytes;
}

double bytes_of_stepper(double unknowns, const Census& census, bool is_steady) {
  const double groups = is_steady || census.has_algebraic ? 640 * census.grouped_links : 0;
  const double newton = census.is_implicit ? 300 * unknowns + 115 * census.links + groups : 0;
  return unknowns > 0 ? 100 + 150 * unknowns + 300 * census.upwind + newton : 0;
}

/// Of the schemes above order 2: one to solve, and one to estimate.
double bytes_of_wide_schemes(const Problem& problem, double fields, const Census& census) {
  const Accuracy& accuracy = problem.accuracy;
  const double each = 560 + 230 * fields + 50 * census.links;
  return (accuracy.order > 2 ? each + 150 + 40 * fields : 0) +
         (accuracy.estimator == Estimator::transport ? each + 50 : 0);
}

double bytes_for_each_node(const Problem& problem, const Census& census) {
  const auto unknowns = static_cast<double>(problem.unknowns.size());
  const double fields = unknowns + static_cast<double>(problem.givens.size());
  if (problem.domain.dimensions() == 1) {
    const double band = 24 * std::pow(fields + 2, 2) *
                        (3 + problem.smoothing.ip + 2 * (problem.accuracy.order - 2));
    const double matrix =
        std::min(band, 10000 + 400 * census.links);  // many fields get a sparse one
    return problem.time || problem.is_steady() ? 900 + 1000 * fields + matrix : 400 + 300 * fields;
  }
  if (problem.is_coupled()) return 2000 * std::pow(unknowns + 2, 2);  // for the sparse LU
  return (problem.grid ? 250 : 60) + (problem.time ? 50 : 8) * fields + bytes_of_mover(problem) +
         bytes_of_stepper(unknowns, census, problem.is_steady()) +
         bytes_of_wide_schemes(problem, fields, census);
}

}  // namespace

void check_demands(const Problem& problem, const Setting& domain, const Setting& fields) {
  const Census census(problem.unknowns);
  if (census.terms * problem.unknowns.size() > most_derivative_terms) {
    fields.fail(fmt::format(
        "the equations have {} terms, each to be differentiated by {} unknowns; the product may "
        "be at most {}",
        census.terms, problem.unknowns.size(), most_derivative_terms));
  }
  const Extent extent = problem.domain.nodes;
  // The rows of all layers, ghosts included, are counted in an int.
  if ((extent.ny() + 2.0) * (extent.nz() + 2.0) > INT_MAX)
    domain.fail("it has too many rows of nodes");
  const std::size_t nodes = extent.count();
  const std::size_t count = problem.field_names().size();
  const double samples = 2.0 * sizeof(double) * (count + 1) * problem.sample_points.size() *
                         std::max<std::size_t>(1, problem.sample_rows.size());
  const Ranks* ranks = problem.ranks();
  const double share_here = ranks != nullptr ? 1.0 * ranks->on_machine().count / ranks->count() : 1;
  const double twin =
      problem.accuracy.estimator == Estimator::twin ? std::pow(0.5, extent.dimensions()) : 0;
  try {
    require_memory((1 + twin) * share_here * bytes_for_each_node(problem, census) * nodes + samples,
                   fmt::format(R"({} nodes, with the method "{}" and {} field{},)", nodes,
                               problem.mover.method, count, count == 1 ? "" : "s"));
  } catch (const InputError& error) {
    domain.fail(error.what());
  }
}

}  // namespace kinemesh::case_file
