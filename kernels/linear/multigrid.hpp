// Kernels of a multigrid that halves the columns and solves along them (Schaffer's semicoarsening).
// Even and odd columns are stored apart, so the lines of one colour lie side by side in SIMD lanes
// and the even ones are the next grid. All of it is in single precision.
//
// A level is divided among the ranks as the mesh is, or else gathered on each of them.
#pragma once

#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

using Singles = FieldView<float>;

/// The columns of one colour. Those past the grid's last hold zeros, and fill up the SIMD lanes.
struct Colour {
  StencilShape shape;  ///< with the number of lanes as nx
  Singles stencil;     ///< once factored, its centre holds each line's inverse pivots
  Singles rhs;
  Singles solution;
  int west;  ///< lane k has the other colour's lanes k + west and k + west + 1 beside it
};

struct Level {
  Colour even;
  Colour odd;
};

/// How an odd column is linked to the even ones beside it. Each block has two components: the
/// column to the west, and that to the east.
struct Weights {
  Singles from;
  Singles to;
};

void load_matrix(const Stencil& matrix, const Level& finest);
void load_rhs(ConstField rhs, const Level& finest);
void unload_solution(const Level& finest, Field solution);

void factor_lines(const Colour& columns);

/// The interpolation that is exact for an error constant along the even lines, and the restriction
/// that is its like for the transposed matrix. The odd lines must be factored.
void find_weights(const Level& level, const Weights& weights);

/// The largest share of an error on the even lines that the odd lines take on.
double coupling_across(const Level& level, const Weights& weights);

/// The Galerkin product of restriction, matrix and interpolation. The even lines must not be
/// factored yet.
void coarsen_matrix(const Level& fine, const Weights& weights, const Level& coarse);

/// Solves every line with its neighbours taken as zero, or as they are.
void solve_lines(const Colour& columns);
void relax_lines(const Colour& columns, const Colour& neighbours);

/// After solve_lines on the odd columns only the even ones have a residual, so these two only
/// sort columns by colour.
void restrict_residual(const Level& fine, const Level& coarse);
void prolong_solution(const Level& coarse, const Level& fine);

}  // namespace kinemesh::kernels
