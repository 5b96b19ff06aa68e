#include "linear/coupled_operator.hpp"

#include "kernels/core/algebra.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/halo/cut.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/product.hpp"

namespace kinemesh {

CoupledOperator::CoupledOperator(const Stencil& diagonal, std::vector<OffDiagonal> couplings,
                                 const std::vector<std::vector<int>>& groups, int cut)
    : diagonal_(diagonal),
      couplings_(std::move(couplings)),
      cut_(cut),
      apart_(diagonal, make_multigrid, cut) {
  std::vector<std::size_t> group_of(diagonal.shape.unknowns);
  std::vector<int> place_of(group_of.size());
  for (const std::vector<int>& members : groups) {
    for (int place = 0; place < static_cast<int>(members.size()); ++place) {
      group_of[members[place]] = groups_.size();
      place_of[members[place]] = place;
    }
    groups_.push_back({members});
  }
  for (const auto& [row, column, block] : couplings_) {
    Group& group = groups_[group_of[row]];
    if (group_of[column] == group_of[row])
      group.within.push_back({place_of[row], place_of[column], block});
    if (group_of[column] < group_of[row]) group.earlier.push_back({place_of[row], column, block});
  }
}

void CoupledOperator::prepare(Method method) {
  method_ = method;
  if (method == Method::apart) return apart_.prepare();
  const Profiled region("linear::prepare_groups");
  for (Group& group : groups_) prepare(group);
}

void CoupledOperator::prepare(Group& group) const {
  const auto size = static_cast<int>(group.members.size());
  const StencilShape shape{diagonal_.shape.nodes, size,
                           size > 1 ? Coupling::full : Coupling::separate};
  if (group.rhs.components() == 0) {
    group.rhs = Array<>("coupled_operator::rhs", shape.nodes, size);
    group.solution = Array<>("coupled_operator::solution", shape.nodes, size);
    if (size > 1)
      group.matrix = Array<>("coupled_operator::matrix", shape.nodes, shape.coefficients());
  }
  const auto own_block = [&](int place) {
    return diagonal_.coefficients.slice(diagonal_.shape.block(group.members[place]),
                                        stencil_points);
  };
  for (int place = 0; size > 1 && place < size; ++place)
    kernels::copy(own_block(place), group.matrix.slice(shape.block(place), stencil_points));
  for (const auto& [row, column, block] : group.within) {
    const int first = shape.block(row, (column - row + size) % size);
    kernels::copy(block, group.matrix.slice(first + (block.components() == 1 ? point(0, 0) : 0),
                                            block.components()));
  }
  const bool is_exact = method_ == Method::exactly;
  std::unique_ptr<Preconditioner>& solver = is_exact ? group.factors : group.multigrid;
  if (!solver) {
    solver = is_exact ? make_exact_factors(shape, cut_)
                      : make_preconditioner(shape, cut_, make_multigrid);
  }
  solver->prepare({shape, size > 1 ? ConstField(group.matrix) : own_block(0)});
}

void CoupledOperator::apply(ConstField x, Field product) const {
  kernels::multiply(diagonal_, x, product);
  for (const auto& [row, column, block] : couplings_)
    kernels::add_block_product(1, block, x.slice(column), product.slice(row));
  kernels::merge_across_cut(cut_, 1, product);
}

void CoupledOperator::precondition(ConstField rhs, Field solution) {
  if (method_ == Method::apart) return apart_.precondition(rhs, solution);
  for (const Group& group : groups_) {
    const auto size = static_cast<int>(group.members.size());
    for (int place = 0; place < size; ++place)
      kernels::copy(rhs.slice(group.members[place]), group.rhs.slice(place));
    kernels::merge_across_cut(cut_, 0.25, group.rhs);  // each of a pair takes half
    for (const auto& [row, column, block] : group.earlier)
      kernels::add_block_product(-1, block, solution.slice(column), group.rhs.slice(row));
    kernels::merge_across_cut(cut_, 1, group.rhs);
    (method_ == Method::exactly ? group.factors : group.multigrid)
        ->apply(group.rhs, group.solution);
    for (int place = 0; place < size; ++place) {
      const Field part = solution.slice(group.members[place]);
      kernels::copy(group.solution.slice(place), part);
      kernels::join_seams(part);
    }
  }
}

kernels::Projections CoupledOperator::apply_and_project(ConstField x, ConstField residual,
                                                        ConstField shadow, Field product) const {
  return couplings_.empty() ? apart_.apply_and_project(x, residual, shadow, product)
                            : Operator::apply_and_project(x, residual, shadow, product);
}

}  // namespace kinemesh
