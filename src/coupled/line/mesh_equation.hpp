#pragma once

#include <optional>

#include "coupled/line/profile.hpp"
#include "coupled/ramp.hpp"
#include "grid/checkpoint.hpp"

namespace kinemesh::line {

/// The monitor that the nodes follow, in each cell.
template <class Number>
struct Lead {
  Column<Number> monitor;
  Column<Number> rates{};  ///< only where it is an unknown
};

/// The equations by which a monitor steers the nodes. Numbers are Huang and Russell's (1997).
class Steering {
 public:
  explicit Steering(const Model& model);

  /// It is so where it is smoothed by (74), or where its rate is needed.
  bool monitor_is_unknown() const { return monitor_gamma_ > 0 || anticipates_; }
  /// The gamma of (74).
  double monitor_smoothing() const { return monitor_gamma_; }
  /// The gamma of (70), with which the nodes' concentration is smoothed.
  double mesh_smoothing() const { return mesh_gamma_.goal(); }

  coupled::Ramp& tau() { return tau_; }

  /// Lowers sigma gradually, if that changes it much.
  void lower_sigma(double sigma, double time, double duration);

  void keep_sigma(Checkpoint& checkpoint) { checkpoint.keep(mesh_gamma_, bound_); }

  /// What the ratio of neighbouring cells keeps below, if the method has a bound.
  std::optional<double> ratio_bound() const { return bound_; }

  /// Writes the residuals of all nodes, as if none were on a wall. False for speeds without
  /// meaning.
  template <class Number>
  bool residuals(const Shape<Number>& shape, const Column<Number>& speeds, const Lead<Number>& lead,
                 Column<Number>& result) const;

 private:
  template <class Number>
  std::optional<Column<Number>> potentials(const Shape<Number>& shape, const Column<Number>& speeds,
                                           const Lead<Number>& lead) const;

  MeshEquation equation_;
  bool is_diffusive_;  ///< Huang's (2001) equation, in place of these
  /// With the monitor's rate, (13) becomes the geometric conservation law: each cell keeps its
  /// share, and a difference between shares fades in the time tau.
  bool anticipates_;
  coupled::Ramp tau_;
  double spacing_;
  double monitor_gamma_;
  coupled::Ramp mesh_gamma_;
  std::optional<double> bound_;
};

}  // namespace kinemesh::line
