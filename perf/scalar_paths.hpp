// The paper's estimator as one would first write it: a scalar loop in double precision, with
// mt19937 and normal_distribution. It is for a square mesh between walls that stay.
#pragma once

#include <vector>

#include "kernels/core/algebra.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::perf {

struct ScalarPaths {
  int nodes;                    ///< a side
  std::vector<double> density;  ///< [j][i]
  std::vector<double> mesh;     ///< [component][j][i]
  double reach;
  int substeps;
  int paths;
};

/// The new places of the sites.
std::vector<Vector> run_scalar_paths(const ScalarPaths& job,
                                     const std::vector<kernels::Node>& sites);

}  // namespace kinemesh::perf
