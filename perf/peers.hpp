// Other libraries' solvers for a nine-point system, on one core.
#pragma once

#include <vector>

#include "kernels/core/field.hpp"

namespace kinemesh::perf {

inline constexpr double relative_tolerance = 1e-8;

/// On the host, in the order [component][j][i].
struct HostSystem {
  Extent nodes;
  std::vector<double> coefficients;
  std::vector<double> rhs;
};

struct Solution {
  std::vector<double> values;
  int iterations = 0;
  double seconds = 0;  ///< of set-up and iterations; not of putting the matrix in the solver's form
};

enum class HypreCycle { smg, pfmg };

Solution solve_by_hypre(const HostSystem& system, HypreCycle cycle);
Solution solve_by_eigen(const HostSystem& system);

}  // namespace kinemesh::perf
