#pragma once

#include <string>
#include <vector>

#include "formula/evaluator.hpp"
#include "kernels/pde/upwind.hpp"
#include "pde/device_terms.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

/// The transport of the upwind fields, by their flux and by the motion of the mesh.
class UpwindFlux {
 public:
  explicit UpwindFlux(const PdeSystem& system);

  /// Writes the rates of kernels/pde/finite_volumes.hpp, for the upwind fields alone. Returns the
  /// Courant number of a step of unit length, which is not finite if a wave speed is not.
  double rates(const State& state, const kernels::StageGeometry& geometry, const WallData& walls,
               ConstField start, Field result);

  /// The largest flux of an unknown at the faces last crossed; zero for a central field.
  double magnitude(int unknown) const;

  /// Throws InputError if a flux or a wave speed is not finite.
  void check(const State& state) const;

 private:
  /// An upwind field.
  struct Member {
    int unknown;
    int system;    ///< fields whose fluxes depend on one another share their waves
    double reach;  ///< of its limiter
    std::array<Formula, 2> flux;
  };
  struct Layout;
  static Layout lay_out(const std::vector<Unknown>& unknowns);
  UpwindFlux(const Layout& layout, const std::vector<std::string>& field_names, Extent nodes);

  Arguments arguments_at_nodes(const State& state) const;
  void cross_faces(int axis, const State& state, ConstField faces, const WallData& walls);
  Field signals_of(int system, int axis) const;

  std::vector<Member> members_;
  int systems_;
  Program flux_;   ///< two components for each member
  Program waves_;  ///< kernels::WaveComponent for each system

  Array<> nodal_flux_;  ///< a step needs it on the walls alone
  Array<> nodal_waves_;
  Array<> signals_;   ///< for each system, both axes
  Array<> crossing_;  ///< for each member, both axes

  // At the faces of one axis.
  Array<> midpoints_;
  Array<> face_slopes_;
  Array<> gradients_;  ///< or at the nodes
  Array<> mean_waves_;
  kernels::Sides<Array<>> states_;
  kernels::Sides<Array<>> fluxes_;
};

}  // namespace kinemesh
