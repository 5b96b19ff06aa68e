#pragma once

#include "movers/symmetry.hpp"

namespace kinemesh {

/// What a mover obeys besides its monitor: pins, and the thin layers of a plane curvilinear grid.
class Restraints {
 public:
  explicit Restraints(const MoverRequest& request);

  bool has_pins() const { return pins_.components() > 0; }
  bool has_grid() const { return aspects_.components() > 0; }

  /// 1 at a pinned node, else 0.
  ConstField pins() const { return pins_; }
  /// Clears the motion of the pinned nodes.
  void confine(Field motion) const;

  /// The logarithms of the grid's aspect ratios, at the nodes of a mesh in its box.
  ConstField aspects_at(ConstField mesh) const;
  /// The ties no longer follow the nodes through the grid, which can keep them trembling.
  void hold_ties() { ties_are_held_ = true; }

  /// Drops the symmetries that the pins and the grid lack.
  void show_to(Symmetry& symmetry) const;

 protected:
  Domain domain_;

 private:
  Array<> pins_;
  Array<> aspects_;  ///< as last found
  bool ties_are_held_ = false;
  Array<> grid_aspects_;
};

/// This rank's part of a value for each node of the whole mesh.
template <class Values>
std::vector<double> held_part(const Values& values, const Extent& nodes) {
  const auto first = values.begin() + std::ptrdiff_t{nodes.nx()} * nodes.begin(1);
  return {first, first + nodes.held().count()};
}

}  // namespace kinemesh
