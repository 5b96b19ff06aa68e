// The V-cycle of multigrid.cpp for unknowns that are coupled: each coefficient of the lines, of the
// interpolation and of the coarse grids is a small matrix. It works in double precision, since the
// unknowns of a system may cancel where those of one equation do not.
#include <array>

#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/linear/blocks.hpp"
#include "linear/preconditioner.hpp"

namespace kinemesh {
namespace {

using kernels::BlockView;

/// The even or the odd columns of a grid.
class Colour {
 public:
  Colour(Extent lanes, int size, int west)
      : stencil("block_multigrid::stencil", lanes, stencil_points * size * size),
        rhs("block_multigrid::rhs", lanes, size),
        solution("block_multigrid::solution", lanes, size),
        inverse_("block_multigrid::inverse", lanes, size * size),
        gain_("block_multigrid::gain", lanes, size * size),
        size_(size),
        west_(west) {}

  BlockView towards(int di, int dj) const {
    return kernels::square_in(stencil, size_, point(di, dj));
  }
  kernels::BlockLines lines() const {
    return {towards(0, -1), kernels::square_in(inverse_, size_), kernels::square_in(gain_, size_)};
  }

  void factor() const {
    kernels::join_seams(stencil);
    kernels::factor_block_lines(towards(0, 0), towards(0, 1), lines());
  }
  void solve_alone() const {
    kernels::copy(rhs, solution);
    kernels::solve_block_lines(lines(), {solution, 0, size_, 1});
  }
  /// The right-hand side less what the other colour contributes.
  void rest(const Colour& other, Field result) const {
    kernels::subtract_neighbours(stencil, other.solution, west_, rhs, result);
  }
  void relax(const Colour& other) const {
    rest(other, solution);
    kernels::solve_block_lines(lines(), {solution, 0, size_, 1});
  }

  Array<> stencil;
  Array<> rhs;
  Array<> solution;

 private:
  Array<> inverse_;
  Array<> gain_;
  int size_;
  int west_;
};

/// A grid, and all coarser ones. Its even columns are the next.
class Level {
 public:
  Level(Extent nodes, int size)
      : size_(size),
        lanes_(nodes.resized(0, (nodes.nx() + 1) / 2)),
        even_(lanes_, size, -1),
        odd_(lanes_, size, 0) {
    if (nodes.nx() == 1) return;
    for (auto* weights : {&from_, &to_}) {
      for (Array<>& side : *weights)
        side = Array<>("block_multigrid::weights", lanes_, size * size);
    }
    product_ = Array<>("block_multigrid::product", lanes_, size * size);
    coarse_matrix_ = Array<>("block_multigrid::coarse", lanes_, even_.stencil.components());
    coarse_rhs_ = Array<>("block_multigrid::coarse_rhs", lanes_, size);
    coarse_ = std::make_unique<Level>(lanes_, size);
  }

  void prepare(ConstField blocks) const {
    kernels::deal_columns(blocks, even_.stencil, odd_.stencil);
    even_.factor();
    if (!coarse_) return;
    odd_.factor();
    find_weights();
    coarsen();
    coarse_->prepare(coarse_matrix_);
  }

  void apply(ConstField rhs, Field solution) const {
    kernels::deal_columns(rhs, even_.rhs, odd_.rhs);
    if (coarse_) {
      odd_.solve_alone();
      even_.rest(odd_, coarse_rhs_);
      coarse_->apply(coarse_rhs_, even_.solution);
      odd_.relax(even_);
      even_.relax(odd_);
      odd_.relax(even_);
    } else {
      even_.solve_alone();
    }
    kernels::merge_columns(even_.solution, odd_.solution, solution);
  }

 private:
  BlockView square(Field field, int n = 0) const { return kernels::square_in(field, size_, n); }

  /// Schaffer's: exact for an error that is constant along the even lines. `to_` is transposed.
  void find_weights() const {
    for (const int east : {0, 1}) {
      kernels::fill(0, from_.at(east));
      kernels::fill(0, to_.at(east));
      for (const int dj : {-1, 0, 1}) {
        kernels::add_blocks(-1, odd_.towards(2 * east - 1, dj), square(from_.at(east)));
        kernels::add_blocks(-1, even_.towards(1 - 2 * east, dj).moved(east, -dj).transposed(),
                            square(to_.at(east)));
      }
      kernels::solve_block_lines(odd_.lines(), square(from_.at(east)));
      kernels::solve_transposed_lines(odd_.lines(), square(to_.at(east)));
    }
  }

  /// The Galerkin product, by the ways through the odd line on each side of an even one.
  void coarsen() const {
    kernels::fill(0, coarse_matrix_);
    for (const int dj : {-1, 0, 1}) {
      kernels::add_blocks(1, even_.towards(0, dj), square(coarse_matrix_, point(0, dj)));
      for (const int di : {-1, 1}) {
        const BlockView from = square(from_.at(di > 0 ? 1 : 0)).moved(0, dj);
        kernels::fill(0, product_);
        kernels::add_blocks(1, odd_.towards(di, dj), square(product_));
        kernels::add_products(1, odd_.towards(0, dj), from, square(product_));
        for (const int side : {-1, 1}) {
          const int lane = side < 0 ? -1 : 0;
          const BlockView sum = square(coarse_matrix_, point((side + di) / 2, dj));
          kernels::add_products(1, even_.towards(side, dj), from.moved(lane, 0), sum);
          kernels::add_products(1, square(to_.at(side < 0 ? 1 : 0)).moved(lane, 0).transposed(),
                                square(product_).moved(lane, 0), sum);
        }
      }
    }
  }

  int size_;
  Extent lanes_;
  Colour even_;
  Colour odd_;
  std::array<Array<>, 2> from_;  ///< the even columns to the west and the east of an odd one
  std::array<Array<>, 2> to_;
  Array<> product_;
  Array<> coarse_matrix_;
  Array<> coarse_rhs_;
  std::unique_ptr<Level> coarse_;
};

class BlockMultigrid : public Preconditioner {
 public:
  explicit BlockMultigrid(const StencilShape& shape)
      : blocks_("block_multigrid::blocks", shape.nodes, shape.coefficients()),
        finest_(shape.nodes, shape.unknowns) {}

  void prepare(const Stencil& matrix) override {
    kernels::sort_into_blocks(matrix, blocks_);
    finest_.prepare(blocks_);
  }
  void apply(ConstField rhs, Field solution) override { finest_.apply(rhs, solution); }

 private:
  Array<> blocks_;
  Level finest_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_block_multigrid(const StencilShape& shape) {
  return std::make_unique<BlockMultigrid>(shape);
}

}  // namespace kinemesh
