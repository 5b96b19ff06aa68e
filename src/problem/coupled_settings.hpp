#pragma once

namespace kinemesh {

/// The smoothed moving mesh PDEs of Huang and Russell (1997), by what relaxes in each.
enum class MeshEquation {
  concentration,  ///< (25), which is Dorfi and Drury's
  spacing,        ///< (19)
  monitor,        ///< (13), with the smoothed monitor as a further unknown
  unweighted      ///< (27)
};

/// Where a monitor is formed: at the nodes, with the mean of two for a cell, or in the cells.
enum class MonitorSite { nodes, cells };

/// Of the methods that solve for mesh and fields as one system.
struct CoupledSettings {
  double sigma = 2;            ///< neighbouring cells differ by at most (sigma + 1) / sigma
  bool sigma_follows = false;  ///< the cells that each front can have, from `sigma` down
  MeshEquation equation = MeshEquation::concentration;
  MonitorSite site = MonitorSite::nodes;
  /// The penalties of moving elements, where the domain, each field's range and the run measure 1.
  double viscosity = 3e-6;
  double spring = 3e-9;
  bool hold = false;  ///< elements whose nodes stay
};

}  // namespace kinemesh
