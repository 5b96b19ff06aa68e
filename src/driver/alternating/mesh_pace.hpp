#pragma once

#include <cmath>
#include <optional>

#include "grid/checkpoint.hpp"
#include "pde/moving_volumes.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// Chooses tau from the time in which the fields' features would cross the domain. A longer tau
/// leaves the mesh behind them, and with a shorter one it trembles.
class MeshPace {
 public:
  explicit MeshPace(const Problem& problem) : problem_(problem) {}

  /// For a step of this length. The mesh is to have settled by the deadline, if there is one.
  double tau(double time, double length, std::optional<double> deadline) const;

  /// The fields at the two ends of a step that is accepted.
  void take_in(const TimeStep& step, ConstField before, ConstField after);

  void keep(Checkpoint& checkpoint) { checkpoint.keep(crossing_, quickest_, least_); }

 private:
  const Problem& problem_;
  double crossing_ = HUGE_VAL;  ///< in the last step
  double quickest_ = HUGE_VAL;
  double least_ = 0;  ///< that tau may be
};

}  // namespace kinemesh
