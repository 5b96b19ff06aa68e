#include "linear/multigrid.hpp"

#include "kernels/core/recurrence.hpp"

namespace kinemesh {
namespace {

/// Below this coupling between lines, relaxation alone cuts every error by its square.
constexpr double negligible_coupling = 0.15;

int rounded_up(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }

/// Whether each rank can solve this level and all coarser ones by itself, sooner than their lines
/// could pass between the ranks. That takes about 4 MB.
bool is_small(Extent level) {
  constexpr double most_lane_nodes = 36000;
  double lanes = 2 * line_group;
  for (int columns = level.nx(); columns > 1; columns = (columns + 1) / 2)
    lanes += rounded_up(columns, 2 * line_group);
  return lanes * level.ny() <= most_lane_nodes;
}

}  // namespace

std::unique_ptr<Preconditioner> make_multigrid(const StencilShape& shape) {
  if (shape.nodes.is_solid()) return make_solid_multigrid();
  if (shape.shifts() > 1) return make_block_multigrid(shape);
  return std::make_unique<Multigrid>(shape);
}

Multigrid::Multigrid(const StencilShape& shape) {
  StencilShape level = shape;
  for (int columns = shape.nodes.nx();; columns = (columns + 1) / 2) {
    level.nodes = level.nodes.resized(0, columns);
    const bool is_first_gathered = level.nodes.is_divided() && is_small(level.nodes);
    if (is_first_gathered) level.nodes = level.nodes.undivided();
    levels_.push_back({add_columns(level, -1), add_columns(level, 0)});
    const auto add_weights = [&]() -> kernels::Singles {
      return storage_.emplace_back("multigrid::weights", levels_.back().odd.shape.nodes,
                                   2 * shape.diagonal_blocks());
    };
    // Levels with the same rows share their weights.
    weights_.push_back(weights_.empty() || is_first_gathered
                           ? kernels::Weights{add_weights(), add_weights()}
                           : weights_.back());
    if (columns == 1) break;
  }
}

kernels::Colour Multigrid::add_columns(const StencilShape& shape, int west) {
  const auto lanes = [&](int multiple) {
    return shape.nodes.without_seams().resized(0, rounded_up((shape.nodes.nx() + 1) / 2, multiple));
  };
  const auto add = [&](const char* label, int multiple, int components) -> kernels::Singles {
    return storage_.emplace_back(label, lanes(multiple), components);
  };
  return {{lanes(line_group), shape.unknowns, shape.coupling},
          add("multigrid::stencil", line_group, stencil_points * shape.diagonal_blocks()),
          add("multigrid::rhs", line_group, shape.unknowns),
          // The next grid's lanes, which are rounded up too, are copied back in pairs.
          add("multigrid::solution", 2 * line_group, shape.unknowns),
          west};
}

void Multigrid::prepare(const Stencil& matrix) {
  kernels::load_matrix(matrix, levels_[0]);
  for (coarsest_ = 0;; ++coarsest_) {
    const kernels::Level& level = levels_[coarsest_];
    kernels::factor_lines(level.odd);
    bool coupled = coarsest_ + 1 < levels_.size();
    if (coupled) {
      kernels::find_weights(level, weights_[coarsest_]);
      coupled = kernels::coupling_across(level, weights_[coarsest_]) > negligible_coupling;
    }
    if (coupled) kernels::coarsen_matrix(level, weights_[coarsest_], levels_[coarsest_ + 1]);
    kernels::factor_lines(level.even);
    if (!coupled) return;
  }
}

void Multigrid::apply(ConstField rhs, Field solution) {
  kernels::load_rhs(rhs, levels_[0]);
  for (std::size_t n = 0; n <= coarsest_; ++n) {
    kernels::solve_lines(levels_[n].odd);
    if (n < coarsest_) kernels::restrict_residual(levels_[n], levels_[n + 1]);
  }
  for (std::size_t n = coarsest_ + 1; n-- > 0;) {
    const kernels::Level& level = levels_[n];
    if (n < coarsest_) {
      kernels::prolong_solution(levels_[n + 1], level);
      kernels::relax_lines(level.odd, level.even);
    }
    kernels::relax_lines(level.even, level.odd);
    kernels::relax_lines(level.odd, level.even);
  }
  kernels::unload_solution(levels_[0], solution);
}

}  // namespace kinemesh
