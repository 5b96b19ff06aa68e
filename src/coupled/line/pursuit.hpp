#pragma once

#include "coupled/line/monitor.hpp"

namespace kinemesh::line {

/// Moves the nodes after shocks. Those would draw all of them, and explicit steps shrink with the
/// cells, so no cell becomes smaller than a tenth of the mean.
class Pursuit {
 public:
  /// The model must outlive it.
  explicit Pursuit(const Model& model) : model_(model), monitor_(model) {}

  /// In each cell, bounded and smoothed. Each field counts in its unit.
  Column<double> density(const Shape<double>& shape, const Column<double>& units) const;

  /// The nodes, that share of their way to the mesh whose cells hold equal parts of a density.
  static Column<double> moved(const Column<double>& x, const Column<double>& density, double share);

 private:
  const Model& model_;
  Monitor monitor_;  ///< never calibrated, so that a step depends on no earlier one
};

}  // namespace kinemesh::line
