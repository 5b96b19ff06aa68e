// SUNDIALS' band solver, with each row scaled before the pivots are chosen. A short step makes the
// equations with rates so large that they would otherwise be the pivots of the algebraic variables,
// which then get nothing but rounding errors.
#pragma once

#include <sundials/sundials_linearsolver.h>

namespace kinemesh {

/// Null if there is no memory. `like` is a serial vector of the system's size.
SUNLinearSolver new_balanced_band_solver(N_Vector like, SUNMatrix matrix, SUNContext context);

}  // namespace kinemesh
