#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "kernels/movers/mmpde/mmpde.hpp"
#include "kernels/movers/velocity/potential.hpp"
#include "problem/sampling.hpp"

namespace kinemesh {

enum class StepControl { adaptive, paper };
enum class MeshSolver { multigrid, ilu };

struct MoverSettings {
  std::string method = "mmpde";
  bool is_preferred = false;  ///< the method, to the basic one, by a case that names none
  double tau = 0.01;          ///< the time in which the mesh answers a change of the monitor
  bool tau_follows = false;   ///< the pace of the solution, so that `tau` is only a first guess
  int substeps = 3;           ///< the fewest mesh steps in a time step
  int coarsening = 1;
  bool serves_high_order = false;  ///< which needs a smoother mesh
  WallNodes boundary = WallNodes::slide;
  Balance balance = Balance::coefficients;
  MeshSolver solver = MeshSolver::multigrid;
  StepControl control = StepControl::adaptive;
  double step_cap = 0.5;       ///< the longest mesh step, in units of tau
  double steady_speed = 1e-6;  ///< in domain widths per tau, or as the shift of an adaptive step
  int max_steps = 2000;        ///< of one adaptation
  /// Along which a thin film extends. The mesh lines across it stay straight and at right angles.
  std::optional<int> film_axis;
  std::vector<bool> pins;  ///< for mmpde on one level: empty, or whether each node must stay
  SamplingSettings sampling;
  Weight weight = Weight::uniform;
  std::vector<Formula> reference;  ///< a velocity: a formula of x, y, z, t for each axis, or none
};

/// The mesh that a two-level mover moves; its cells need not hold a whole number of fine ones.
inline Extent coarsened(Extent nodes, int factor) {
  for (int axis = 0; axis < nodes.dimensions(); ++axis)
    nodes = nodes.resized(axis, (nodes[axis] - 2) / factor + 2);
  return nodes;
}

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
