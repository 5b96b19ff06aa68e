// The link between solve.hpp and the compiled library. It may change in any release.
#pragma once

#include <cstddef>
#include <functional>

#include "kinemesh/detail/layout.hpp"
#include "kinemesh/nodal_array.hpp"
#include "kinemesh/options.hpp"
#include "kinemesh/pde.hpp"

namespace kinemesh::detail {

/// Components at nodes, in device memory.
template <class T>
struct Rows {
  T* data;
  int nx;
  int ny;
  std::ptrdiff_t row_stride;
  std::ptrdiff_t component_stride;

  KINEMESH_FUNCTION T& operator()(int i, int j, int c = 0) const {
    return data[i + j * row_stride + c * component_stride];
  }
};

using PointKernel =
    std::function<void(double time, Rows<const double> points, Rows<double> result)>;

/// The order of the results of `terms` is that of layout.hpp.
struct Functor {
  int fields;
  std::function<PointKernel(int field)> initial;
  std::function<WallCondition(Wall wall, int field)> condition;
  std::function<PointKernel(Wall wall, int field)> boundary;
  std::function<void(double time, Rows<const double> mesh, Rows<const double> fields,
                     Rows<const double> gradients, Rows<double> results)>
      terms;
};

std::vector<Output> solve(const Functor& functor, const Inputs& mesh, const Times& times,
                          const MoverOptions& options, const Execution& execution);

}  // namespace kinemesh::detail
