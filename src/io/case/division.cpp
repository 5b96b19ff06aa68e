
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
  problem.partition = std::make_shared<Partition>(
      ranks, Partition::Marks{{{}, marks_for(count, subdomain_rows), {}}});
  nodes = problem.partition->divide(nodes);
}

}  // namespace kinemesh::case_file
