// The link between solve.hpp and the compiled library. It may change in any release.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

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

/// What the library asks of one equation.
struct Plan {
  bool flux_on_faces = false;
  bool diffusion_on_faces = false;
  int datum_field = 0;      ///< whose condition closes it on the wall at hand
  bool has_second = false;  ///< whether its own field has a second condition there
};

/// The component of the results that takes a term, and then each of its derivatives by one unknown;
/// or -1.
struct Slots {
  int of[layout::term_count][7];
};

/// One evaluation of the terms, at all points of `results`.
struct Evaluation {
  layout::Site site;
  Wall wall;
  double time;
  Rows<const double> points;
  Rows<const double> fields;
  Rows<const double> gradients;
  Rows<const double> hessians;
  int curved_fields;   ///< how many of the first have those
  const Plan* plans;   ///< for each equation
  const Slots* slots;  ///< for each unknown, of each equation
  Rows<double> results;
};

struct Functor {
  int fields;
  std::function<PointKernel(int field)> initial;
  std::function<WallCondition(Wall wall, int field)> condition;
  std::function<PointKernel(Wall wall, int field)> boundary;  ///< empty if that reads the fields
  std::function<void(const Evaluation& evaluation)> terms;
  std::function<bool(int field)> is_algebraic;
  std::function<bool(Wall wall)> moves;
  bool has_inertia;
  bool has_second_condition;
  bool is_axisymmetric;
};

/// Without times, the steady state.
std::vector<Output> solve(const Functor& functor, const Inputs& mesh,
                          const std::optional<Times>& times, const MoverOptions& options,
                          const Execution& execution);

}  // namespace kinemesh::detail
