#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/survey.hpp"
#include "grid/domain.hpp"
#include "problem/fields.hpp"
#include "problem/methods.hpp"
#include "problem/monitor_settings.hpp"
#include "problem/mover_settings.hpp"

namespace kinemesh::coupled {

using Method = CoupledForm;

/// A problem whose mesh and fields are one system. Its fields are the unknowns, then the givens.
struct Model {
  Domain domain;
  std::vector<Unknown> unknowns;
  std::vector<Given> givens;
  std::vector<std::string> names;
  MonitorSettings monitor;
  Smoothing smoothing{{0, 0}};
  Method method = Method::mfd;
  double tau = 1;
  bool tau_follows = false;  ///< the pace of the solution, up to `tau`
  bool walls_slide = true;
  CoupledSettings coupled;
  double start = 0;
  double span = 1;                 ///< of the run in time
  double opening = 1;              ///< of the run, as in Way
  std::vector<double> negligible;  ///< for each field, an error that is always allowed
  /// If set, formulas read this time whatever the clock says, as while a mesh in 2D settles.
  std::optional<double> frozen_time;

  int dimensions() const { return domain.dimensions(); }
  int fields() const { return static_cast<int>(names.size()); }
  /// These two are along x.
  int cells() const { return domain.nodes.nx() - 1; }
  bool periodic() const { return domain.nodes.periodic(0); }
  bool has_elements() const { return method == Method::mfe || method == Method::gwmfe; }
  bool moves() const { return method != Method::fixed && !(has_elements() && coupled.hold); }
  /// Whether the equations are finite volumes round the nodes of a line.
  bool has_volumes() const {
    return dimensions() == 1 && !has_elements() && method != Method::characteristics;
  }
  Region region() const { return {domain, start, start + span}; }
  /// Whether a monitor steers the nodes in time.
  bool has_mesh_equation() const {
    return method == Method::mfd || method == Method::mmpde || method == Method::equidistribute ||
           method == Method::gcl;
  }
};

}  // namespace kinemesh::coupled
