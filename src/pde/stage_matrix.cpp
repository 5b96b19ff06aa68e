#include "pde/stage_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "kernels/geometry/remap.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/blocks.hpp"
#include "kernels/pde/wall_gradients.hpp"
#include "problem/uses.hpp"

namespace kinemesh {
namespace {

/// The unknowns that are preconditioned together: those that all depend on one another or, of too
/// many, those that do so through derivatives or algebraic equations.
std::vector<std::vector<int>> groups_of(const PdeSystem& system, const TermLayout& layout) {
  const std::vector<Unknown>& unknowns = system.unknowns;
  Graph all(unknowns.size());
  Graph tight(unknowns.size());
  for (int c = 0; c < static_cast<int>(unknowns.size()); ++c) {
    for (const TermLayout::Link& link : layout.links(c)) {
      all[c].insert(link.column);
      if (!link.is_pointwise || unknowns[c].is_algebraic || unknowns[link.column].is_algebraic)
        tight[c].insert(link.column);
    }
  }
  const std::vector<std::vector<int>> cores = cycles_of(tight);
  std::vector<std::vector<int>> groups;
  for (const std::vector<int>& cycle : cycles_of(all)) {
    if (cycle.size() <= kernels::largest_block) {
      groups.push_back(cycle);
      continue;
    }
    for (const std::vector<int>& core : cores) {
      if (std::count(cycle.begin(), cycle.end(), core.front()) == 0) continue;
      for (std::size_t n = 0; n < core.size(); ++n) {
        if (n % kernels::largest_block == 0) groups.emplace_back();
        groups.back().push_back(core[n]);
      }
    }
  }
  return groups;
}

bool lends_values(const Unknown& unknown) {
  return std::any_of(unknown.boundary.begin(), unknown.boundary.end(),
                     [](const BoundaryCondition& wall) { return wall.lender.has_value(); });
}

}  // namespace

StageMatrix::StageMatrix(const PdeSystem& system, const TermLayout& layout)
    : is_general_(system.is_general) {
  const StencilShape shape{system.nodes, static_cast<int>(system.unknowns.size()),
                           Coupling::separate};
  diagonal_ = Array<>("stage_matrix::diagonal", system.nodes, shape.coefficients());
  std::vector<OffDiagonal> couplings;
  for (int c = 0; c < shape.unknowns; ++c) {
    if (system.unknowns[c].floats()) floating_.push_back(c);
    std::vector<Link>& links = links_.emplace_back();
    for (const TermLayout::Link& known : layout.links(c)) {
      Link& link =
          links.emplace_back(Link{known.column, diagonal_.slice(shape.block(c), stencil_points)});
      if (is_general_ && !known.is_pointwise)
        link.bends = Array<>("stage_matrix::bends", kernels::wall_rows(system.nodes));
      if (link.column == c) continue;
      link.storage =
          Array<>("stage_matrix::coupling", system.nodes, known.is_pointwise ? 1 : stencil_points);
      link.block = link.storage;
      couplings.push_back({c, link.column, link.block});
    }
  }
  const std::vector<std::vector<int>> groups = groups_of(system, layout);
  operator_.emplace(Stencil{shape, diagonal_}, couplings, groups, system.cut);
  choose_ways(system, groups);
  if (!is_general_) return;
  ones_ = Array<>("stage_matrix::ones", system.nodes);
  kernels::fill(1, ones_);
  kernels::fill_ghosts(ones_);
}

// In a long step, central differences of a strong flow defeat the multigrid. It then gets upwind
// ones, which are the worse preconditioner of a short step.
void StageMatrix::choose_ways(const PdeSystem& system,
                              const std::vector<std::vector<int>>& groups) {
  using Method = CoupledOperator::Method;
  constexpr double most_factored = 2e6;  // nodes times squared unknowns, whose factors take 3 GB
  const auto add = [&](Method method, bool upwinds, int iterations) {
    ways_.push_back({method, upwinds});
    efforts_.push_back({iterations, method == Method::exactly});
  };
  const std::vector<Unknown>& unknowns = system.unknowns;
  const bool is_coupled =
      std::any_of(links_.begin(), links_.end(), [](const auto& links) { return links.size() > 1; });
  double squares = 0;
  for (const std::vector<int>& group : groups) squares += std::pow(group.size(), 2);
  const bool may_factor =
      (is_coupled || is_general_) && squares * system.nodes.count() <= most_factored;
  const bool is_stiff = system.is_steady || std::any_of(unknowns.begin(), unknowns.end(),
                                                        std::mem_fn(&Unknown::is_algebraic));

  if (is_coupled && !is_stiff) add(Method::apart, false, 8);
  // The multigrid does not converge where a field has two conditions on a wall.
  if (!may_factor || std::none_of(unknowns.begin(), unknowns.end(), lends_values)) {
    for (const bool upwinds : {false, true})
      add(is_coupled ? Method::in_groups : Method::apart, upwinds, may_factor ? 25 : 100);
  }
  if (may_factor) add(Method::exactly, false, 100);
}

void StageMatrix::set_volumes(ConstField volumes) {
  volumes_ = volumes;
  if (!floating_.empty()) volume_ = kernels::weighted_sum(volumes, ones_);
}

double StageMatrix::mean(ConstField values) const {
  return kernels::weighted_sum(volumes_, values) / volume_;
}

void StageMatrix::shift(double by, Field values) const {
  kernels::combine(1, values, by, ones_, values);
}

bool StageMatrix::prepare(std::size_t effort) {
  const auto [method, upwinds] = ways_.at(effort);
  for (int c = 0; upwinds && c < static_cast<int>(links_.size()); ++c)
    kernels::upwind_block(block(c, 0));
  // A floating field's block is made regular: for the multigrid, whose rounding is coarser, by
  // about a tenth of its lowest eigenvalue but zero.
  std::vector<double> shifts;
  for (const int c : floating_) {
    const Field centre = block(c, 0).slice(point(0, 0));
    const double lowest = mean(centre) / centre.extent().distinct_count();
    shifts.push_back(method == CoupledOperator::Method::exactly ? 1e-6 * lowest + 1e-12
                                                                : lowest / 4);
    shift(shifts.back(), centre);
  }
  operator_.value().prepare(method);
  for (std::size_t n = 0; n < shifts.size(); ++n)
    shift(-shifts[n], block(floating_[n], 0).slice(point(0, 0)));
  return upwinds;
}

void StageMatrix::apply(ConstField x, Field product) const {
  operator_.value().apply(x, product);
  for (int c = 0; is_general_ && c < x.components(); ++c) {
    for (const Link& link : links_[c]) {
      if (link.bends.components() > 0)
        kernels::add_bends(link.bends, x.slice(link.column), product.slice(c));
    }
  }
  for (const int c : floating_) shift(-mean(product.slice(c)), product.slice(c));
}

void StageMatrix::precondition(ConstField rhs, Field solution) {
  operator_.value().precondition(rhs, solution);
  for (const int c : floating_) {
    shift(-mean(solution.slice(c)), solution.slice(c));
    kernels::join_seams(solution.slice(c));
  }
}

kernels::Projections StageMatrix::apply_and_project(ConstField x, ConstField residual,
                                                    ConstField shadow, Field product) const {
  return is_general_ ? Operator::apply_and_project(x, residual, shadow, product)
                     : operator_.value().apply_and_project(x, residual, shadow, product);
}

}  // namespace kinemesh
