#include "coupled/algebra/adapters.hpp"

#include <nvector/nvector_serial.h>

#include <Eigen/Core>
#include <cmath>

#include "coupled/algebra/sundials.hpp"

namespace kinemesh::sundials {
namespace {

Eigen::Map<Eigen::ArrayXd> values(N_Vector vector) {
  return {NV_DATA_S(vector), NV_LENGTH_S(vector)};
}

Factors& factors_of(SUNMatrix matrix) { return *static_cast<Factors*>(matrix->content); }

}  // namespace

N_Vector new_vector(int size, SUNContext context) {
  N_Vector vector = N_VNew_Serial(size, context);
  if (vector == nullptr) return nullptr;
  auto& does = *vector->ops;  // and so does each clone
  does.nvconst = [](double a, N_Vector result) { values(result) = a; };
  does.nvinv = [](N_Vector x, N_Vector result) { values(result) = values(x).inverse(); };
  does.nvscale = [](double a, N_Vector x, N_Vector result) { values(result) = a * values(x); };
  does.nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector result) {
    values(result) = a * values(x) + b * values(y);
  };
  does.nvwrmsnorm = [](N_Vector x, N_Vector weights) {
    return std::sqrt((values(x) * values(weights)).square().mean());
  };
  does.nvwrmsnormmask = [](N_Vector x, N_Vector weights, N_Vector mask) {
    return std::sqrt((values(mask) > 0).select(values(x) * values(weights), 0).square().mean());
  };
  return vector;
}

SUNMatrix new_matrix(Factors& factors, SUNContext context) {
  SUNMatrix matrix = SUNMatNewEmpty(context);
  if (matrix == nullptr) return nullptr;
  matrix->content = &factors;
  matrix->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
  matrix->ops->zero = [](SUNMatrix self) {
    factors_of(self).clear();
    return success;
  };
  matrix->ops->destroy = SUNMatFreeEmpty;
  return matrix;
}

SUNLinearSolver new_solver(SUNContext context) {
  SUNLinearSolver solver = SUNLinSolNewEmpty(context);
  if (solver == nullptr) return nullptr;
  solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
  solver->ops->setup = [](SUNLinearSolver, SUNMatrix matrix) {
    return factors_of(matrix).factorise() ? success : SUNLS_LUFACT_FAIL;
  };
  solver->ops->solve = [](SUNLinearSolver, SUNMatrix matrix, N_Vector solution, N_Vector right_side,
                          double /*tolerance*/) {
    factors_of(matrix).solve(NV_DATA_S(right_side), NV_DATA_S(solution));
    return success;
  };
  return solver;
}

}  // namespace kinemesh::sundials
