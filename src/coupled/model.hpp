#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace kinemesh::coupled {

using Method = CoupledForm;

/// A problem whose mesh and fields are one system. Its fields are the unknowns, then the givens.
struct Model : Problem {
  std::vector<std::string> names;
  Method form = Method::mfd;
  double span = 1;                 ///< of the run in time
  std::vector<double> negligible;  ///< for each field, an error that is always allowed
  /// If set, formulas read this time whatever the clock says, as while a mesh in 2D settles.
  std::optional<double> frozen_time;

  int dimensions() const { return domain.dimensions(); }
  int fields() const { return static_cast<int>(names.size()); }
  /// These two are along x.
  int cells() const { return domain.nodes.nx() - 1; }
  bool periodic() const { return domain.nodes.periodic(0); }
  bool has_elements() const { return form == Method::mfe || form == Method::gwmfe; }
  bool moves() const {
    return has_moving_walls() || (form != Method::fixed && !(has_elements() && coupled.hold));
  }
  /// Whether the equations are finite volumes round the nodes of a line.
  bool has_volumes() const {
    return dimensions() == 1 && !has_elements() && form != Method::characteristics;
  }
  /// Whether a monitor steers the nodes in time.
  bool has_mesh_equation() const {
    return form == Method::mfd || form == Method::mmpde || form == Method::equidistribute ||
           form == Method::gcl;
  }
};

}  // namespace kinemesh::coupled
