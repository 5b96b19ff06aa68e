// Small matrices, one at each node, and lines of them along j. Their sizes are known only at run
// time, so the loops over their entries stand outside those over the SIMD lanes.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

inline constexpr int largest_block = 8;

/// A matrix among the components of a field, as seen from a node nearby.
struct BlockView {
  Field field;
  int first;
  int rows;
  int columns;
  int row_stride = columns;
  int column_stride = 1;
  int di = 0;
  int dj = 0;

  KINEMESH_FUNCTION double& operator()(int i, int j, int r, int c) const {
    return field(i + di, j + dj, first + r * row_stride + c * column_stride);
  }
  BlockView moved(int along_i, int along_j) const {
    return {field, first, rows, columns, row_stride, column_stride, di + along_i, dj + along_j};
  }
  BlockView transposed() const {
    return {field, first, columns, rows, column_stride, row_stride, di, dj};
  }
};

/// The n-th of some square matrices that lie one after another, each by rows.
inline BlockView square_in(Field field, int size, int n = 0) {
  return {field, n * size * size, size, size};
}

/// result += factor a, and result += factor a b.
void add_blocks(double factor, const BlockView& a, const BlockView& result);
void add_products(double factor, const BlockView& a, const BlockView& b, const BlockView& result);

/// The matrix of each line is (P + L)(1 + G), with L its blocks below the diagonal.
struct BlockLines {
  BlockView lower;
  BlockView inverse;  ///< of P
  BlockView gain;     ///< G
};

void factor_block_lines(const BlockView& centre, const BlockView& upper, const BlockLines& lines);

/// Both solve in place, for each column of x.
void solve_block_lines(const BlockLines& lines, const BlockView& x);
void solve_transposed_lines(const BlockLines& lines, const BlockView& x);

/// result = rhs, less what the six nodes of the lines on both sides contribute. `stencil` has a
/// matrix for each of the nine points, and lane k has those lines in the lanes k + west and after.
void subtract_neighbours(Field stencil, ConstField other, int west, ConstField rhs, Field result);

/// The blocks of a fully coupled stencil, as a matrix for each of the nine points.
void sort_into_blocks(const Stencil& matrix, Field blocks);

/// Between all columns of a grid, and its even and odd ones.
void deal_columns(ConstField whole, Field even, Field odd);
void merge_columns(ConstField even, ConstField odd, Field whole);

}  // namespace kinemesh::kernels
