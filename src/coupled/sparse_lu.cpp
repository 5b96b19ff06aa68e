#include "coupled/sparse_lu.hpp"

#include "coupled/sundials.hpp"
#include "linear/sparse_factors.hpp"

namespace kinemesh::sparse_lu {
namespace {

SparseFactors& content_of(SUNMatrix matrix) {
  return *static_cast<SparseFactors*>(matrix->content);
}

}  // namespace

SUNMatrix new_matrix(int size, SUNContext context) {
  SUNMatrix matrix = SUNMatNewEmpty(context);
  if (matrix == nullptr) return nullptr;
  matrix->content = new SparseFactors(size);
  matrix->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
  matrix->ops->zero = [](SUNMatrix self) {
    content_of(self).clear();
    return sundials::success;
  };
  matrix->ops->destroy = [](SUNMatrix self) {
    delete &content_of(self);
    SUNMatFreeEmpty(self);
  };
  return matrix;
}

SUNLinearSolver new_solver(SUNContext context) {
  SUNLinearSolver solver = SUNLinSolNewEmpty(context);
  if (solver == nullptr) return nullptr;
  solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
  solver->ops->setup = [](SUNLinearSolver, SUNMatrix matrix) {
    return content_of(matrix).factorise() ? sundials::success : SUNLS_LUFACT_FAIL;
  };
  solver->ops->solve = [](SUNLinearSolver, SUNMatrix matrix, N_Vector solution, N_Vector right_side,
                          double /*tolerance*/) {
    content_of(matrix).solve(N_VGetArrayPointer(right_side), N_VGetArrayPointer(solution));
    return sundials::success;
  };
  return solver;
}

void store(SUNMatrix matrix, int row, int column, double value) {
  content_of(matrix).add(row, column, value);
}

}  // namespace kinemesh::sparse_lu
