// The objects that SUNDIALS works on. Each function gives null if memory runs out.
#pragma once

#include <sundials/sundials_linearsolver.h>

#include "coupled/algebra/factors.hpp"

namespace kinemesh::sundials {

/// A serial vector, whose busiest operations are compiled here. Some builds of it are not
/// optimised.
N_Vector new_vector(int size, SUNContext context);

/// The factors must outlive it.
SUNMatrix new_matrix(Factors& factors, SUNContext context);
/// For such a matrix.
SUNLinearSolver new_solver(SUNContext context);

}  // namespace kinemesh::sundials
