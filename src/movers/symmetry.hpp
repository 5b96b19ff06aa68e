#pragma once

#include <vector>

#include "movers/mover.hpp"

namespace kinemesh {

/// The reflections and rotations that a problem has shown so far. A symmetric steady mesh can be
/// unstable, as where a front runs into a corner, so an iteration has to be held to them.
class Symmetry {
 public:
  /// All that the uniform mesh has, if it is plane.
  explicit Symmetry(const MoverRequest& request);

  /// Drops those that a monitor, or a field of numbers, lacks.
  void observe(ConstField monitor);

  /// Replaces a motion of the nodes by the mean of its images.
  void impose(Field motion, Field scratch) const;

 private:
  std::vector<int> maps_;  ///< without the identity
};

}  // namespace kinemesh
