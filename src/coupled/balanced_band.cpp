#include "coupled/balanced_band.hpp"

#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "coupled/sundials.hpp"

namespace kinemesh {
namespace {

struct Content {
  SUNLinearSolver band;
  std::vector<double> scales;  ///< of the rows
};

Content& content_of(SUNLinearSolver solver) { return *static_cast<Content*>(solver->content); }

template <class Visit>
void for_each_entry(SUNMatrix matrix, const Visit& visit) {
  const sunindextype size = SM_COLUMNS_B(matrix);
  for (sunindextype column = 0; column < size; ++column) {
    const sunindextype end = std::min(size, column + SM_LBAND_B(matrix) + 1);
    for (auto row = std::max<sunindextype>(0, column - SM_UBAND_B(matrix)); row < end; ++row)
      visit(row, SM_ELEMENT_B(matrix, row, column));
  }
}

int factorise(SUNLinearSolver solver, SUNMatrix matrix) {
  std::vector<double>& scales = content_of(solver).scales;
  std::fill(scales.begin(), scales.end(), 1e-300);
  for_each_entry(matrix, [&](auto row, double entry) {
    scales[row] = std::max(scales[row], std::abs(entry));
  });
  for (double& scale : scales) scale = 1 / scale;
  for_each_entry(matrix, [&](auto row, double& entry) { entry *= scales[row]; });
  return SUNLinSolSetup(content_of(solver).band, matrix);
}

int solve(SUNLinearSolver solver, SUNMatrix matrix, N_Vector solution, N_Vector right_side,
          double tolerance) {
  const auto& [band, scales] = content_of(solver);
  std::transform(scales.begin(), scales.end(), N_VGetArrayPointer(right_side),
                 N_VGetArrayPointer(solution), std::multiplies<>());
  return SUNLinSolSolve(band, matrix, solution, solution, tolerance);
}

}  // namespace

SUNLinearSolver new_balanced_band_solver(N_Vector like, SUNMatrix matrix, SUNContext context) {
  SUNLinearSolver solver = SUNLinSolNewEmpty(context);
  if (solver == nullptr) return nullptr;
  solver->content =
      new Content{SUNLinSol_Band(like, matrix, context), std::vector<double>(SM_ROWS_B(matrix))};
  solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
  solver->ops->setup = factorise;
  solver->ops->solve = solve;
  solver->ops->free = [](SUNLinearSolver self) {
    SUNLinSolFree(content_of(self).band);
    delete &content_of(self);
    SUNLinSolFreeEmpty(self);
    return sundials::success;
  };
  if (content_of(solver).band != nullptr) return solver;
  SUNLinSolFree(solver);
  return nullptr;
}

}  // namespace kinemesh
