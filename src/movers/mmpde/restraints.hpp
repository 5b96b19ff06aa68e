#pragma once

#include <vector>

#include "movers/mmpde/symmetry.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// What the mesh PDE obeys besides its monitor: pins, walls that have no ends, and the thin layers
/// and the cut of a curvilinear grid.
class Restraints {
 public:
  explicit Restraints(const MoverRequest& request);

  bool has_pins() const { return pins_.components() > 0; }

  /// Makes both sides of a cut slide alike.
  void match_monitor(Field monitor) const;
  void match_mesh(Field mesh) const;

  void impose(const kernels::MmpdeTerms& terms, ConstField mesh, double step, Field coefficients,
              Field rhs) const;
  void confine(Field motion) const;

  /// The ties no longer follow the nodes through the grid, which can keep them trembling.
  void hold_ties() { ties_are_held_ = true; }

  /// Drops the symmetries that the pins and the grid lack.
  void show_to(Symmetry& symmetry) const;

 private:
  bool has_grid() const { return aspects_.components() > 0; }

  Domain domain_;
  int cut_ = 0;
  bool ties_are_held_ = false;
  std::vector<Side> closed_walls_;
  Array<> pins_;
  Array<> grid_aspects_;
  Array<> aspects_;  ///< the grid's, at the nodes of the mesh
};

}  // namespace kinemesh
