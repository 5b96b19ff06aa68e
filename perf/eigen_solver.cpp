#define EIGEN_DONT_PARALLELIZE
#include <Eigen/IterativeLinearSolvers>

#include "kernels/linear/stencil.hpp"
#include "perf/peers.hpp"
#include "perf/timing.hpp"

namespace kinemesh::perf {

Solution solve_by_eigen(const HostSystem& system) {
  using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
  const auto rows = static_cast<int>(system.nodes.count());
  std::vector<Eigen::Triplet<double>> entries;
  for (int p = 0; p < stencil_points; ++p) {
    const int offset = (p / 3 - 1) * system.nodes.nx() + p % 3 - 1;
    for (int row = 0; row < rows; ++row) {
      const double value = system.coefficients[p * system.nodes.count() + row];
      if (value != 0) entries.emplace_back(row, row + offset, value);
    }
  }
  Matrix matrix(rows, rows);
  matrix.setFromTriplets(entries.begin(), entries.end());

  Solution solution{std::vector<double>(rows)};
  Eigen::BiCGSTAB<Matrix, Eigen::IncompleteLUT<double>> solver;
  solver.setTolerance(relative_tolerance);
  // By default nearly nothing is dropped, which makes the factors needlessly dear.
  solver.preconditioner().setDroptol(1e-4);
  solution.seconds = seconds_of([&] {
    Eigen::VectorXd::Map(solution.values.data(), rows) =
        solver.compute(matrix).solve(Eigen::VectorXd::Map(system.rhs.data(), rows));
  });
  solution.iterations = static_cast<int>(solver.iterations());
  return solution;
}

}  // namespace kinemesh::perf
