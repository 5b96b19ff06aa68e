#include "problem/totals.hpp"

#include <Eigen/QR>

#include "formula/probe.hpp"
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
  const auto count = static_cast<int>(sources.size());
  std::vector<Expression> at_one_time;
  at_one_time.reserve(count);
  for (const Expression& source : sources) at_one_time.push_back(source.with({{"t", 1}}));
  const std::vector<std::vector<double>> samples = probe(at_one_time, 4 * count);
  Eigen::MatrixXd values(4 * count, count);
  for (int c = 0; c < count; ++c)
    values.col(c) = Eigen::VectorXd::Map(samples[c].data(), values.rows());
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
