
#include <fmt/format.h>

#include <vector>

#include "io/case/sections.hpp"

namespace kinemesh::case_file {
namespace {

void refuse_undistributed(const Setting& domain, Table& mesh, const Problem& problem, int ranks) {
  const auto refuse = [&](const Setting& setting, const std::string& what) {
    setting.fail(
        fmt::format("{} is not distributed over ranks; run it on one, not on {}", what, ranks));
  };
  const MoverSettings& mover = problem.mover;
  const int dimensions = problem.domain.dimensions();
  if (dimensions != 2) refuse(domain, fmt::format("a mesh in {}D", dimensions));
  if (problem.grid) refuse(domain, "a curvilinear grid");
  if (!problem.method().is(MethodInfo::distributed))
    refuse(mesh["method"], fmt::format(R"(the method "{}")", mover.method));
  if (!problem.method().is(MethodInfo::still) && mover.solver == MeshSolver::ilu)
    refuse(mesh["solver"], R"(the solver "ilu")");
}

/// Equal shares, or as nearly equal as whole rows of subdomains can be.
std::vector<int> marks_for(int ranks, int subdomain_rows) {
  std::vector<int> marks(ranks + 1);
  for (int rank = 0; rank <= ranks; ++rank)
    marks[rank] = subdomain_rows >= ranks ? index_at_share(subdomain_rows, rank, ranks) : rank;
  return marks;
}

/// With which no rank is left without rows.
int widest_ghosts_for(const Extent& nodes, const std::vector<int>& marks) {
  int thinnest = nodes.ny();
  for (std::size_t n = 1; n < marks.size(); ++n) {
    const auto row = [&](std::size_t m) {
      return index_at_share(nodes.ny() - 1, marks[m], marks.back());
    };
    thinnest = std::min(thinnest, row(n) - row(n - 1));
  }
  return std::max(1, thinnest - fewest_cells_of_block(0));
}

void fit_order_to_blocks(const Setting& domain, Problem& problem) {
  Accuracy& accuracy = problem.accuracy;
  const int ghosts = problem.partition->ghosts();
  if (accuracy.order_is_chosen) accuracy.order = std::min(accuracy.order, 2 * ghosts);
  if (accuracy.order > 2 * ghosts) {
    domain.fail(fmt::format("order {} needs at least {} rows of cells on each rank", accuracy.order,
                            fewest_cells_of_block(accuracy.order / 2)));
  }
  if (accuracy.reach() > ghosts) accuracy.estimator = Estimator::twin;
}

}  // namespace

void divide_among(const std::shared_ptr<Ranks>& ranks, const Setting& domain, Table& mesh,
                  Problem& problem, Notes& notes) {
  const int count = ranks->count();
  refuse_undistributed(domain, mesh, problem, count);
  Extent& nodes = problem.domain.nodes;
  if (const int most = (nodes.ny() - 1) / fewest_cells_of_block(); count > most) {
    domain.fail(fmt::format("its {} rows of nodes are enough for {} rank{}, not for {}", nodes.ny(),
                            most, most == 1 ? "" : "s", count));
  }
  const bool has_subdomains = problem.method().has_key("subdomains") && problem.time;
  const int subdomain_rows = has_subdomains ? problem.mover.sampling.subdomains[1] : 0;
  if (has_subdomains && subdomain_rows < count) {
    notes.push_back(fmt::format(
        "{0} ranks share {1} row{2} of subdomains, and so exchange rows at every stage of a mesh "
        "step; with mesh.subdomains = [{3}, {0}] each would own its subdomains",
        count, subdomain_rows, subdomain_rows == 1 ? "" : "s",
        problem.mover.sampling.subdomains[0]));
  }
  if (!problem.partition) {
    // A tolerance may come to raise the order.
    const int wanted = std::max(problem.accuracy.reach(), problem.accuracy.tolerance ? 3 : 1);
    const std::vector<int> marks = marks_for(count, subdomain_rows);
    problem.partition =
        std::make_shared<Partition>(ranks, Partition::Marks{{{}, marks, {}}},
                                    std::min(wanted, widest_ghosts_for(nodes, marks)));
  }
  fit_order_to_blocks(domain, problem);
  nodes = problem.partition->divide(nodes);
}

}  // namespace kinemesh::case_file
