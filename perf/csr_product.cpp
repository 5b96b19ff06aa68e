#include "perf/csr_product.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "kernels/linear/sparse.hpp"

namespace kinemesh::perf {

std::function<void()> csr_product(ConstField block) {
  const kernels::SparseBlock<Space> sparse(block.extent());
  kernels::compress(block, sparse);
  const auto rows = static_cast<int>(block.extent().count());
  const KokkosSparse::CrsMatrix<double, int, Space, void, int> matrix(
      "matrix", rows, rows, static_cast<int>(sparse.values.size()), sparse.values, sparse.starts,
      sparse.columns);
  const Kokkos::View<double*, Space> x("x", rows);
  const Kokkos::View<double*, Space> y("y", rows);
  Kokkos::deep_copy(x, 1.0);
  return [=] { KokkosSparse::spmv("N", 1.0, matrix, x, 0.0, y); };
}

}  // namespace kinemesh::perf
