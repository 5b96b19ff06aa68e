// Kernels of the multigrid for solid grids, in single precision. Each grid is a network of cells
// with a conductance to each of their six neighbours; a coarser one merges them in pairs.
#pragma once

#include "kernels/core/vector.hpp"
#include "kernels/linear/multigrid.hpp"

namespace kinemesh::kernels {

struct Network {
  Extent cells;
  Singles links;  ///< the conductances to the next cell along i, j and k, then that to the ground
  Singles rhs;
  Singles solution;
  Singles spare;
};

inline constexpr int network_components = 4;

/// Keeps the entries along the axes, and the sum of each row.
void load_network(const Stencil& matrix, const Network& finest);
void load_rhs(ConstField rhs, const Network& finest);
void unload_solution(const Network& finest, Field solution);

/// For each axis, of the links that exist.
Triple mean_conductances(const Network& network);

/// The coarse network has half the cells along some axes, rounded up, and as many along the others.
void coarsen_network(const Network& fine, const Network& coarse);

enum class Start { zero, solution };

/// Two sweeps of Jacobi's method, with Chebyshev's weights. They favour no direction, so the
/// solution of a symmetric problem stays symmetric.
void relax(const Network& network, Start start);

void restrict_residual(const Network& fine, const Network& coarse);
void add_correction(const Network& coarse, const Network& fine);

}  // namespace kinemesh::kernels
