#pragma once

#include <cmath>

#include "driver/phases.hpp"
#include "driver/switches.hpp"
#include "driver/timetable.hpp"

namespace kinemesh {

/// Sees to it that no run crawls silently. It judges by steps and not by the clock, so its verdict
/// is the same on any machine.
class PaceReview {
 public:
  PaceReview(RunContext& run, const Evolution& evolution, const Timetable& timetable);

  /// After each step. Throws Failure if the run has stalled, and warns if it is slow. Short steps
  /// are neither as long as they grow, as they do after the last jolt: the start, or a jump of
  /// the data.
  void after_step();

  void keep(Checkpoint& checkpoint) {
    checkpoint.keep(review_.time);
    if (checkpoint.restores()) glance_ = look_ = {NAN};  // a part of a stretch is not judged
  }

 private:
  /// The beginning of a stretch of steps.
  struct Mark {
    double time;
    int rejected_steps = 0;
  };

  struct Pace {
    double step;
    double steps_left;
    double gain;  ///< of the stretch, as a share of the time since the jolt
    double rejected_share;
  };

  /// Of the `steps` since the mark, which then moves to the present.
  Pace measure(Mark& mark, int steps) const;
  void look_for_chatter(const Pace& pace);
  bool has_doubled();
  void review(const Pace& pace);
  void warn_of(const Pace& pace);

  RunContext& run_;
  const Evolution& evolution_;
  const Timetable& timetable_;
  const TimeSettings& settings_;
  bool is_line_;  ///< whose steps are many and cheap
  Switches switches_;
  Mark review_;
  Mark glance_;
  Mark look_;
  int slow_looks_ = 0;
  double magnitude_ = 0;  ///< of the fields, at the last review
};

}  // namespace kinemesh
