#pragma once

#include <optional>

#include "curvilinear/grid.hpp"
#include "formula/program.hpp"

namespace kinemesh {

/// A grid on the device, as the map from parameters to positions.
class Chart {
 public:
  explicit Chart(const Grid& grid);

  /// The grid itself, with its ghosts.
  ConstField nodes() const { return nodes_; }

  /// Writes the mesh that has these parameters, with its ghosts. It may have fewer nodes than the
  /// grid.
  void place(ConstField parameters, Field mesh) const;

 private:
  Array<> nodes_;
  Triple lengths_;
  int cut_;
  int patch_points_;
  std::optional<Program> formulas_;
};

}  // namespace kinemesh
