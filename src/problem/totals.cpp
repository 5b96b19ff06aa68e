#include "problem/totals.hpp"

#include <Eigen/QR>

#include "formula/host_program.hpp"
#include "formula/survey.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

bool is_closed(const Unknown& unknown, const Extent& nodes) {
  for (int side = 0; side < side_count; ++side) {
    const BoundaryCondition& wall = unknown.boundary.at(side);
    if (!nodes.periodic(side / 2) && (wall.kind == WallCondition::value || wall.reads_fields))
      return false;
  }
  return !unknown.is_algebraic;
}

/// Whether no sum of their multiples is zero, as scattered samples show.
bool are_independent(const std::vector<Expression>& sources) {
  std::set<std::string> read;
  for (const Expression& source : sources) read.merge(source.variables());
  read.erase("t");
  const auto count = static_cast<int>(sources.size());
  Eigen::MatrixXd states(4 * count, read.size());
  for (int n = 0; n < states.size(); ++n) states(n) = scattered(n * n % 1009, n % 4);
  Eigen::MatrixXd values(states.rows(), count);
  HostProgram(sources, {read.begin(), read.end()})
      .evaluate(1, 4 * count, states.data(), values.data());
  values.rowwise() -= values.row(0).eval();  // a steady supply changes a total by what is known
  values.colwise().normalize();
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(values);
  return values.allFinite() && factors.setThreshold(1e-9).rank() == count;
}

}  // namespace

std::optional<std::vector<int>> conserved_unknowns(const std::vector<Unknown>& unknowns,
                                                   const Extent& nodes) {
  const Uses uses(unknowns);
  std::vector<int> conserved;
  std::vector<Expression> sources;
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    if (!is_closed(unknowns[c], nodes)) continue;
    const Expression source = unknowns[c].terms.source().expression;
    const int order = uses.order_of(source);
    if (!unknowns[c].has_plain_rate() || order > 1) return std::nullopt;
    order < 0 ? conserved.push_back(c) : sources.push_back(source);
  }
  if (sources.size() > 1 && !are_independent(sources)) return std::nullopt;
  return conserved;
}

}  // namespace kinemesh
