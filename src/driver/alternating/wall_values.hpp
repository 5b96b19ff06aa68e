#pragma once

#include <optional>
#include <vector>

#include "formula/landmarks.hpp"
#include "pde/wall_data.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Shows a monitor the values that the walls are about to take, so that the mesh is ready for the
/// front that forms there. A mesh that followed it would take the first cell's ramp for real.
class WallValues {
 public:
  WallValues(const Problem& problem, Extent nodes);

  /// The time just after the next jump of a wall's value, if that comes within `reach`.
  std::optional<double> jump_within(double time, double reach) const;

  void impose(double time, ConstField mesh, Field fields);

 private:
  std::optional<WallData> walls_;
  std::vector<Jump> jumps_;
};

}  // namespace kinemesh
