// What a PDE functor sees and gives, in a plane:
//
//     capacity storage_t + div(flux) = div(diffusion grad u) + source
#pragma once

#include <optional>
#include <vector>

#include "kinemesh/dual.hpp"
#include "kinemesh/wall_condition.hpp"

namespace kinemesh {

struct Event {
  double x;
  double y;
  double t;
};

/// A field and its gradient at a node, with the derivatives that give the exact Jacobian.
using Real = DualNumber<3>;
struct Local {
  Real value;
  Real x;
  Real y;
};

struct PdeTerms {
  Real flux_x;
  Real flux_y;
  Real diffusion_x;
  Real diffusion_y;
  Real source;
};

/// The left side of an equation that is not u_t.
struct Inertia {
  Real capacity;
  Real storage;  ///< it may read the fields' values only
};

/// A field's second derivatives.
struct Hessian {
  Real xx;
  Real xy;
  Real yy;
};

/// The first and the last i, and then j.
enum class Wall { left, right, bottom, top };

struct Times {
  double start = 0;
  double end = 1;
  int outputs = 1;             ///< even intervals
  std::optional<double> step;  ///< without it, steps are chosen to meet the tolerance
  double tolerance = 1e-4;     ///< on a step's error, relative to the field's range
};

/// The mesh and the fields at one time, on the host. Along each array, i runs fastest.
struct Output {
  double time = 0;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<std::vector<double>> fields;
};

}  // namespace kinemesh
