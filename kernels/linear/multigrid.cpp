#include "kernels/linear/multigrid.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/lines.hpp"
#include "kernels/halo/parcels.hpp"

namespace kinemesh::kernels {
namespace {

constexpr int lower = point(0, -1);
constexpr int pivot = point(0, 0);  // its inverse, after factor_lines
constexpr int upper = point(0, 1);

Box lanes(const Colour& columns, int components) {
  const Extent nodes = columns.shape.nodes;
  return nodes.owned().times(components);
}
Box vectors(const Colour& columns) { return lanes(columns, columns.shape.unknowns); }
Box blocks(const Colour& columns) { return lanes(columns, columns.shape.diagonal_blocks()); }

/// Pairs of columns; the last may end in a ghost, which is zero.
Box pairs(Extent nodes, int components) {
  return nodes.owned().with(0, {0, (nodes.nx() + 1) / 2}).times(components);
}

/// With the rows of the neighbouring blocks that the halo fills.
Box with_neighbours(Box box, Extent nodes) {
  if (box.rows() == 0) return box;
  box[1].first = std::max(nodes.begin(1) - 1, 0);
  box[1].end = std::min(nodes.end(1) + 1, nodes.ny());
  return box;
}

/// Completes an array of a gathered level, if the ranks have written it in the blocks of `written`.
void gather(Extent written, const Level& level, Singles Colour::*array) {
  if (level.even.shape.nodes.is_divided()) return;
  for (const Colour* columns : {&level.even, &level.odd}) gather_blocks(written, columns->*array);
}

/// Lines also read the matrix in the rows next to a block.
void complete_matrix(Extent written, const Level& level) {
  gather(written, level, &Colour::stencil);
  for (const Colour* columns : {&level.even, &level.odd})
    Halo{Halo::untouched}.fill_along(1, columns->stencil);
}

/// The right-hand side less what the neighbouring lines contribute.
KOKKOS_INLINE_FUNCTION float line_rhs(const Colour& own, const Singles& other, int i, int j,
                                      int c) {
  const int block = own.shape.block(c);
  const auto row = [&](int dj) {
    return own.stencil(i, j, block + point(-1, dj)) * other(i + own.west, j + dj, c) +
           own.stencil(i, j, block + point(1, dj)) * other(i + own.west + 1, j + dj, c);
  };
  return own.rhs(i, j, c) - (row(-1) + row(0) + row(1));
}

enum class Matrix { plain, transposed };

template <Matrix Form>
KOKKOS_INLINE_FUNCTION float entry(const Singles& a, int i, int j, int dj, int block) {
  return Form == Matrix::plain ? a(i, j, block + point(0, dj))
                               : a(i, j + dj, block + point(0, -dj));
}

}  // namespace

/// Thomas's algorithm. `block_of(c)` is where the factors for component c of x begin.
template <Matrix Form, class BlockOf, class Rhs>
void substitute(const char* label, const Colour& columns, const BlockOf& block_of, Singles x,
                const Rhs& rhs) {
  const Singles a = columns.stencil;
  const auto slot = KOKKOS_LAMBDA(int i, int j, int c)->float& { return x(i, j, c); };
  const auto forward = KOKKOS_LAMBDA(int i, int j, int c) {
    const float inverse = a(i, j, block_of(c) + pivot);
    return AffineLink{-inverse * entry<Form>(a, i, j, -1, block_of(c)), inverse * rhs(i, j, c)};
  };
  const auto backward = KOKKOS_LAMBDA(int i, int j, int c) {
    return AffineLink{-a(i, j, block_of(c) + pivot) * entry<Form>(a, i, j, 1, block_of(c)),
                      x(i, j, c)};
  };
  solve_along_lines(label, columns.shape.nodes, x.components(),
                    recurrence<AffineLink>(Sweep::up, slot, forward),
                    recurrence<AffineLink>(Sweep::down, slot, backward));
  Halo{Halo::untouched}.fill_along(1, x, columns.shape.nodes.nx());
}

template <class Rhs>
void solve_lines_for(const char* label, const Colour& columns, const Rhs& rhs) {
  const StencilShape shape = columns.shape;
  const auto block_of = KOKKOS_LAMBDA(int c) { return shape.block(c); };
  substitute<Matrix::plain>(label, columns, block_of, columns.solution, rhs);
}

void load_matrix(const Stencil& matrix, const Level& finest) {
  const ConstField source = matrix.coefficients;
  for_each(
      "multigrid::load_matrix", pairs(source.extent(), finest.even.stencil.components()),
      KOKKOS_LAMBDA(int k, int j, int c) {
        // Rounding must not take away all that makes a very stiff row dominant.
        const double margin = c % stencil_points == pivot ? 1 + 3e-7 : 1;
        finest.even.stencil(k, j, c) = static_cast<float>(margin * source(2 * k, j, c));
        finest.odd.stencil(k, j, c) = static_cast<float>(margin * source(2 * k + 1, j, c));
      });
  complete_matrix(source.extent(), finest);
}

void load_rhs(ConstField rhs, const Level& finest) {
  for_each(
      "multigrid::load_rhs", pairs(rhs.extent(), rhs.components()),
      KOKKOS_LAMBDA(int k, int j, int c) {
        finest.even.rhs(k, j, c) = static_cast<float>(rhs(2 * k, j, c));
        finest.odd.rhs(k, j, c) = static_cast<float>(rhs(2 * k + 1, j, c));
      });
  gather(rhs.extent(), finest, &Colour::rhs);
}

void unload_solution(const Level& finest, Field solution) {
  for_each(
      "multigrid::unload_solution",
      with_neighbours(pairs(solution.extent(), solution.components()), solution.extent()),
      KOKKOS_LAMBDA(int k, int j, int c) {
        solution(2 * k, j, c) = finest.even.solution(k, j, c);
        solution(2 * k + 1, j, c) = finest.odd.solution(k, j, c);
      });
}

void factor_lines(const Colour& columns) {
  const Singles a = columns.stencil;
  const auto slot = KOKKOS_LAMBDA(int i, int j, int c)->float& {
    return a(i, j, stencil_points * c + pivot);
  };
  const auto link = KOKKOS_LAMBDA(int i, int j, int c) {
    const int block = stencil_points * c;
    return PivotLink{a(i, j, block + pivot), a(i, j, block + lower) * a(i, j - 1, block + upper)};
  };
  solve_along_lines("multigrid::factor_lines", columns.shape.nodes, columns.shape.diagonal_blocks(),
                    recurrence<PivotLink>(Sweep::up, slot, link));
}

void find_weights(const Level& level, const Weights& weights) {
  const Singles odd = level.odd.stencil;
  const Singles even = level.even.stencil;
  const auto block_of = KOKKOS_LAMBDA(int c) { return stencil_points * (c / 2); };
  substitute<Matrix::plain>(
      "multigrid::find_interpolation", level.odd, block_of, weights.from,
      KOKKOS_LAMBDA(int i, int j, int c) {
        const int first = block_of(c) + point(2 * (c % 2) - 1, -1);
        return -(odd(i, j, first) + odd(i, j, first + 3) + odd(i, j, first + 6));
      });
  substitute<Matrix::transposed>(
      "multigrid::find_restriction", level.odd, block_of, weights.to,
      KOKKOS_LAMBDA(int i, int j, int c) {
        const int k = i + c % 2;
        const int first = block_of(c) + point(1 - 2 * (c % 2), -1);
        return -(even(k, j + 1, first) + even(k, j, first + 3) + even(k, j - 1, first + 6));
      });
}

double coupling_across(const Level& level, const Weights& weights) {
  const Singles from = weights.from;
  return reduce_one<Max>(
      "multigrid::coupling_across", blocks(level.odd), KOKKOS_LAMBDA(int i, int j, int c) {
        return static_cast<double>(std::fabs(from(i, j, 2 * c)) + std::fabs(from(i, j, 2 * c + 1)));
      });
}

void coarsen_matrix(const Level& fine, const Weights& weights, const Level& coarse) {
  const Singles odd = fine.odd.stencil;
  const Singles even = fine.even.stencil;
  const Singles coarse_even = coarse.even.stencil;
  const Singles coarse_odd = coarse.odd.stencil;
  for_each_batch(
      "multigrid::coarsen_matrix", blocks(fine.even), KOKKOS_LAMBDA(const Batch& at) {
        const int j = at.j;
        const int a = stencil_points * at.c;
        float entries[stencil_points][batch_width];
        at.each([&](int lane) {
          const int i = at.i + lane;
          float sum[stencil_points] = {};
          // The way through the odd line on `side`, which interpolates from its neighbour di.
          const auto add = [&](int side, int di) {
            const int k = side < 0 ? i - 1 : i;
            const int column = (side + di) / 2;
            const auto from = [&](int dj) { return weights.from(k, j + dj, 2 * at.c + (di > 0)); };
            const float to = weights.to(k, j, 2 * at.c + (side < 0));
            const float below =
                to * (odd(k, j, a + point(di, -1)) + odd(k, j, a + lower) * from(-1));
            const float above = to * (odd(k, j, a + point(di, 1)) + odd(k, j, a + upper) * from(1));
            // The weights were chosen to make the odd line's three terms sum to zero.
            sum[point(column, -1)] += even(i, j, a + point(side, -1)) * from(-1) + below;
            sum[point(column, 0)] += even(i, j, a + point(side, 0)) * from(0) - (below + above);
            sum[point(column, 1)] += even(i, j, a + point(side, 1)) * from(1) + above;
          };
          add(-1, -1);
          add(-1, 1);
          add(1, -1);
          add(1, 1);
          sum[lower] += even(i, j, a + lower);
          sum[pivot] += even(i, j, a + pivot);
          sum[upper] += even(i, j, a + upper);
          for (int p = 0; p < stencil_points; ++p) entries[p][lane] = sum[p];
        });
        for (int p = 0; p < stencil_points; ++p) {
          at.deal(
              entries[p], [&](int k, float value) { coarse_even(k, j, a + p) = value; },
              [&](int k, float value) { coarse_odd(k, j, a + p) = value; });
        }
      });
  complete_matrix(fine.even.shape.nodes, coarse);
}

void solve_lines(const Colour& columns) {
  const Singles rhs = columns.rhs;
  solve_lines_for(
      "multigrid::solve_lines", columns,
      KOKKOS_LAMBDA(int i, int j, int c) { return rhs(i, j, c); });
}

void relax_lines(const Colour& columns, const Colour& neighbours) {
  const Singles other = neighbours.solution;
  solve_lines_for(
      "multigrid::relax_lines", columns,
      KOKKOS_LAMBDA(int i, int j, int c) { return line_rhs(columns, other, i, j, c); });
}

void restrict_residual(const Level& fine, const Level& coarse) {
  const Colour even = fine.even;
  const Singles odd = fine.odd.solution;
  const Singles coarse_even = coarse.even.rhs;
  const Singles coarse_odd = coarse.odd.rhs;
  for_each_batch(
      "multigrid::restrict_residual", vectors(even), KOKKOS_LAMBDA(const Batch& at) {
        float residual[batch_width];
        at.each([&](int lane) { residual[lane] = line_rhs(even, odd, at.i + lane, at.j, at.c); });
        at.deal(
            residual, [&](int k, float value) { coarse_even(k, at.j, at.c) = value; },
            [&](int k, float value) { coarse_odd(k, at.j, at.c) = value; });
      });
  gather(even.shape.nodes, coarse, &Colour::rhs);
}

void prolong_solution(const Level& coarse, const Level& fine) {
  const Singles even = coarse.even.solution;
  const Singles odd = coarse.odd.solution;
  const Singles merged = fine.even.solution;
  Box box = with_neighbours(vectors(fine.even), fine.even.shape.nodes);
  box[0].end = coarse.even.shape.nodes.nx();
  for_each(
      "multigrid::prolong_solution", box, KOKKOS_LAMBDA(int k, int j, int c) {
        merged(2 * k, j, c) = even(k, j, c);
        merged(2 * k + 1, j, c) = odd(k, j, c);
      });
}

}  // namespace kinemesh::kernels
