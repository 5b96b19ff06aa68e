// Mesh movement for a solver that has its own arrays. docs/library.md is the guide.
#pragma once

#include <functional>
#include <memory>

#include "kinemesh/error.hpp"
#include "kinemesh/nodal_array.hpp"
#include "kinemesh/options.hpp"

namespace kinemesh {

/// Each figure is 1 for the given mesh under a constant monitor.
struct MeshQuality {
  double min_jacobian = 1;      ///< over all corners of all cells; positive, as no cell is folded
  double equidistribution = 1;  ///< how far the cells' sizes are from what the last monitor asked
  double alignment = 1;         ///< and their shapes
};

/// Holds a structured mesh in 2D or 3D, and moves it. Bad arguments throw InputError, and a mesh
/// that cannot move throws Failure; either leaves the mesh as it was.
///
/// If Kokkos is not running, the first mover starts it and the end of the program stops it. Movers
/// share nothing, but each serves one thread at a time.
class MeshMover {
 public:
  /// `mesh` is x, y and, in 3D, z. A constant monitor keeps it as it is, however graded or curved.
  explicit MeshMover(const Inputs& mesh, const MoverOptions& options = {},
                     const Execution& execution = {});
  MeshMover(MeshMover&& other) noexcept;
  MeshMover& operator=(MeshMover&& other) noexcept;
  ~MeshMover();

  /// Moves the mesh over a time step. `values` lie on the present nodes, and are what the option
  /// `monitor` says. No cell folds while the nodes go straight to their new places.
  void step(double duration, const Inputs& values);

  /// Moves the mesh all the way to where it rests, for values that stay in place in space.
  /// `proceed` is asked after each iteration; false ends the search with a Failure.
  void adapt(const Inputs& values, const std::function<bool()>& proceed = {});

  void nodes(const Outputs& coordinates) const;

  /// Of the last step; zero before the first, and after adapt().
  void velocities(const Outputs& components) const;

  /// Carries fields, in place, from the nodes before the last step or adaptation to those after
  /// it, with no new extrema. In 2D they can also keep their integrals.
  void remap(const Outputs& fields, bool conservative = false) const;

  MeshQuality quality() const;

 private:
  class Implementation;
  template <class Call>
  auto call(const char* label, const Call& call) const;

  std::unique_ptr<Implementation> implementation_;
};

}  // namespace kinemesh
