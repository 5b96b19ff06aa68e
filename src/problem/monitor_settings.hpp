#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "kernels/core/vector.hpp"
#include "problem/monitors.hpp"

namespace kinemesh {

struct MonitorSettings {
  std::string kind = "arclength";
  double beta = 0.5;               ///< share of the nodes drawn to the features
  std::optional<double> alpha;     ///< the plain weight of |grad u|^2, in place of beta
  std::optional<double> contrast;  ///< or the largest eigenvalue, to which alpha is then fitted
  std::vector<int> fields;         ///< the numbers of those that draw nodes; if there is none, all
  /// Both are formulas of x, y, t, the fields and their first and second derivatives.
  std::optional<Formula> density;    ///< for the kind "density"
  std::optional<Formula> indicator;  ///< for the kinds arclength, winslow and harmonic
  /// Lower beta if the adapted mesh interpolates the fields worse than the uniform one.
  bool safeguard = false;
  bool fades = false;  ///< the safeguard of an equation: see beta_for()
  /// On the largest eigenvalue that beta may lead to; for the monitors of gradients in a plane.
  std::optional<double> ceiling;
  /// The most by which two of a Hessian's curvatures may differ, over their scaled mean. It is
  /// for the methods that were made for the Hessian.
  std::optional<double> anisotropy;
  /// By which y is stretched against x when lengths are measured; for a plane box.
  double stretch = 1;
  kernels::Sizing sizing = kernels::Sizing::largest_eigenvalue;

  const MonitorInfo& info() const { return monitor_named(kind); }
  /// Given the mean of a derivative's magnitude, and the mean of its square. If it is spread over
  /// the domain, as a sine's is, the best mesh gains less than its unevenness costs a scheme.
  double beta_for(double mean, double mean_square) const;
  /// Longer cells buckle as they move.
  void allow_for_motion() { anisotropy = 3; }
  /// Of x and y. They keep the area.
  Vector stretch_factors() const { return {1 / std::sqrt(stretch), std::sqrt(stretch)}; }
  bool watches(int field) const {
    return fields.empty() || std::count(fields.begin(), fields.end(), field) > 0;
  }
};

struct Smoothing {
  Triple passes{4, 4, 4};  ///< of the 1-2-1 filter along each axis, on the moved mesh
  double memory = 0.2;     ///< weight of the last step's monitor, Huang (23)
  /// Soheili and Ameri's mean over `ip` nodes to each side, whose weights fall by the factor
  /// gamma / (gamma + 1) from one node to the next. It comes before the passes.
  int ip = 0;
  double gamma = 1;
};

}  // namespace kinemesh
