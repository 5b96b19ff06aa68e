// A stencil block as a compressed sparse row matrix, for Kokkos Kernels.
#pragma once

#include "kernels/core/kokkos.hpp"
#include "kernels/core/loop.hpp"
#include "kernels/linear/stencil.hpp"

namespace kinemesh::kernels {

/// Nodes are numbered along i first.
template <class Execution>
struct SparseBlock {
  Kokkos::View<int*, Execution> starts;
  Kokkos::View<int*, Execution> columns;
  Kokkos::View<double*, Execution> values;

  explicit SparseBlock(Extent nodes)
      : starts(labelled("sparse::starts"), nodes.count() + 1),
        columns(labelled("sparse::columns"),
                std::size_t(3 * nodes.nx() - 2) * (3 * nodes.ny() - 2)),
        values(labelled("sparse::values"), columns.size()) {}
};

template <class Execution>
void compress(ConstField block, const SparseBlock<Execution>& sparse) {
  int* starts = sparse.starts.data();
  int* columns = sparse.columns.data();
  double* values = sparse.values.data();
  const int nx = block.nx();
  const int ny = block.ny();
  for_each(
      "sparse::compress", block.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const int height = 1 + (j > 0) + (j < ny - 1);
        int entry = (3 * j - (j > 0)) * (3 * nx - 2) + height * (3 * i - (i > 0));
        for (int dj = -(j > 0); dj <= (j < ny - 1); ++dj) {
          for (int di = -(i > 0); di <= (i < nx - 1); ++di, ++entry) {
            columns[entry] = (j + dj) * nx + i + di;
            values[entry] = block(i, j, point(di, dj));
          }
        }
        starts[j * nx + i + 1] = entry;
      });
}

}  // namespace kinemesh::kernels
