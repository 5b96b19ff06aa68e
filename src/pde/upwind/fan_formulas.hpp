// The formulas that a Fan has evaluated on its faces.
#pragma once

#include <string>
#include <vector>

#include "formula/compiler.hpp"
#include "pde/device_terms.hpp"

namespace kinemesh {

/// Each program takes as its Arguments the faces, the means of all fields and then of x and y, the
/// gradients on the faces, and last what is named here.
class FanFormulas {
 public:
  FanFormulas(const WaveSystem& waves, const PdeSystem& system);

  /// The upwind unknowns of the system, to which the results belong.
  const std::vector<int>& members() const { return members_; }
  /// Whether their fluxes read nothing but them and the time, and so can be taken at the nodes.
  bool is_plain() const;
  /// Whether all waves are told apart. If not, they are HLL's two.
  bool has_own_waves() const { return waves_.has_three_waves && waves_.is_upwind; }

  /// Along both axes, for the ordinary Arguments.
  std::vector<Expression> fluxes() const;
  /// The drift and the squared speed of sound along an axis, likewise.
  std::vector<Expression> speeds(int axis) const;

  /// The fluxes on one side, from the unknowns there.
  Program side_fluxes() const;
  /// A kernels::Analysis, from each member's kernels::Jump.
  Program analysis() const;
  /// A signal and each member's kernels::Fluctuation, of first order and with a depth that stays
  /// positive. It reads the members on both sides, and what kernels::find_rises() writes.
  Program careful_fluctuations() const;

 private:
  Places places() const;
  Expression guarded(const Expression& formula) const;
  std::size_t place_of_depth() const;

  const WaveSystem& waves_;
  const PdeSystem& system_;
  std::vector<int> members_;
};

}  // namespace kinemesh
