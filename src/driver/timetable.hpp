#pragma once

#include <optional>
#include <vector>

#include "formula/landmarks.hpp"
#include "problem/problem.hpp"

namespace kinemesh {

/// The times between the outputs at which a step must end, since a term jumps there or has
/// a short pulse.
class Timetable {
 public:
  explicit Timetable(const Problem& problem);

  /// If a jump is at hand, the time beyond it, or the output if that comes with the jump.
  std::optional<double> beyond_jump(double time, double output) const;

  /// Otherwise, where the next step must end at the latest.
  double next_stop(double time, double output) const;

  /// The last stop before this time, or the start.
  double last_jolt(double time) const;

  /// Up to where the present steps say something of those to come: the last stop, or else the end.
  double horizon(double time) const;

 private:
  /// No step is left with less than this near that time.
  double sliver(double time) const;

  const TimeSettings& settings_;
  std::vector<double> landmarks_;
  std::vector<Jump> jumps_;
};

}  // namespace kinemesh
